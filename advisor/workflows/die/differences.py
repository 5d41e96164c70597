"""A saved die keeps the shop's values that it was worked out with, and says what has changed round it."""

from dataclasses import replace
from pathlib import PurePosixPath

from advisor.die.project import Project, cuts_named
from advisor.intake.die.project_shop import differing, saved_shop, shop_as_saved
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.workflows.setup import Setup


def setup_for(project: Project | None, setup: Setup) -> Setup:
    """`--curves` and `--rank` beat the project, as any flag does."""
    if not (project and (saved := project.shop)):
        return setup
    here = saved_shop(setup.shop, None)
    saved = saved.but(**{name: getattr(here, name) for name in ("curves", "rank") if name in setup.flags})
    file_name = f"{PurePosixPath(project.name).stem}.die.json"
    return replace(setup, shop=shop_as_saved(saved, setup.shop, file_name))


def settings_differ(project: Project, setup: Setup) -> list[Message]:
    """`project` is as it was worked out."""
    names = differing(project.shop, setup.shop) if project.shop else []
    return [Message("die.saved_settings_used", names=some_of(names))] if names else []


def drift(saved: Project, now: Project) -> list[Message]:
    """Other catalogs or prices may give a saved die other punches, though the old ones have been bought."""
    told, cuts = [], now.cuts
    pairs = ((name, was.chosen, cuts[name].chosen) for name, was in saved.cuts.items())
    if holes := [name for name, was, chosen in pairs if was and chosen and was != chosen]:
        told.append(Message("die.differs_from_saved", holes=cuts_named(holes)))
    if saved.is_ready not in (None, now.is_ready):
        told.append(Message("die.was_ready" if saved.is_ready else "die.was_not_ready"))
    if told and saved.shop and now.shop and saved.shop.catalogs != now.shop.catalogs:
        told.append(Message("die.other_catalogs", was=saved.shop.catalogs, now=now.shop.catalogs))
    elif told:
        told.append(Message("die.other_values"))
    return told
