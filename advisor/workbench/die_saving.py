"""Saving the page's die by name, and opening one that was saved."""

from contextlib import suppress
from pathlib import Path

from advisor.language.errors import InputError
from advisor.workbench.die_screen import DieScreen
from advisor.workbench.die_work import DieWork, of_project
from advisor.workflows.die.saved import save_die, saved_die


def opened(work: DieWork, folder: Path, name: str) -> DieWork:
    if not (found := saved_die(folder, name)):
        raise InputError("die.not_saved", name=name)
    work = of_project(found.open(), work.units)
    work.given["die_name"] = found.name
    return work


def save(screen: DieScreen, folder: Path, *, replaces: bool) -> bool:
    """False if that would lose another die, or what was saved since this one was opened."""
    if not screen.result:
        raise screen.fault or InputError("bench.no_die")
    work, name = screen.work, screen.die_name
    if not replaces and (old := saved_die(folder, name)):
        is_own = False
        with suppress(InputError):
            is_own = old.open() == work.as_saved()
        if not is_own:
            return False
    save_die(folder, name, screen.result.project)
    work.saved, work.given["die_name"] = screen.result.project.to_json(), name
    return True
