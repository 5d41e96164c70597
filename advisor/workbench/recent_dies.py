"""The last few dies that were worked out. A click on a hole, an undo or a download changes no die."""

from dataclasses import dataclass, field
from functools import lru_cache

from advisor.die.project import Project
from advisor.workflows.die import DieResult, work_out
from advisor.workflows.setup import Setup


@dataclass(frozen=True)
class _Question:
    key: tuple[object, ...]
    project: Project = field(compare=False)
    setup: Setup = field(compare=False)
    against: Project | None = field(compare=False)


@lru_cache(maxsize=4)
def _answer(question: _Question) -> DieResult:
    return work_out(question.project, question.setup, question.against)


def worked_out(project: Project, setup: Setup, against: Project | None) -> DieResult:
    # A shop is made anew when its files change. The question holds it, so its id cannot pass to another.
    key = (project.to_json(), against and against.to_json(), id(setup.shop), setup.voice, setup.units)
    return _answer(_Question(key, project, setup, against))
