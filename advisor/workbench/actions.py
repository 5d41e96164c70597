"""What the browser holds and sends. It keeps the work; the server applies one action and draws the result."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from advisor.export.job.page import form_values
from advisor.export.job.wording import numbered
from advisor.intake.die.project_edits import stale_values
from advisor.intake.values.signs import is_material
from advisor.language.errors import InputError
from advisor.language.voice import Voice
from advisor.model.advice import Advice
from advisor.model.units import UnitSystem
from advisor.workbench.units import with_unit


class PageState(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Action(PageState):
    do: str = "show"
    # The control that was changed, and its new value.
    name: str = ""
    value: str = ""
    # Several fields at once, as a remedy sets them.
    values: dict[str, str] = {}
    row: int = 0
    hole: str = ""
    holes: list[str] = []  # that get the same change as `hole`

    @property
    def changes(self) -> dict[str, str]:
        return self.values or {self.name: self.value}


class FormWork(PageState):
    given: dict[str, str] = {}  # the form's values, as typed in `units`
    units: UnitSystem | None = None
    # The values of the earlier sheet that the last change, of material, took out of the form.
    dropped: list[str] = []

    def drop_old_sheet(self, action: Action) -> None:
        """A strength that was typed first stays while its material's name is being typed."""
        old = self.given.get("material", "")
        if (action.do, action.name) != ("set", "material"):
            self.dropped = self.dropped if action.do == "show" else []
        elif old and (is_material(old) or not action.value.strip().startswith(old)):
            stale = stale_values(dict(self.given), {"material": action.value})
            self.given, self.dropped = changed(self.given, dict.fromkeys(stale, "")), [*self.dropped, *stale]

    def on_dropped(self, voice: Voice) -> list[str]:
        names = [voice(f"field.{name}") for name in self.dropped]
        return [voice("web.of_old_material", names=names)] if names else []


class View(PageState):
    """What is being looked at. Undo passes over it."""

    panel: str = ""
    page: int = 0
    row: int = 0  # shown in full
    edited_row: int = 0
    hole: str = ""
    all_alike: bool = False  # a change to the hole is made to every hole of its size
    shows_layers: bool = False


Work = TypeVar("Work", bound=PageState)


class Step(PageState, Generic[Work]):
    work: Work
    view: View = View()
    action: Action = Action()


class Choice(NamedTuple):
    """A remedy as a button that changes a row or a hole."""

    text: str
    values: dict[str, str]


def remedy_choices(advice: Advice, voice: Voice) -> list[Choice]:
    # For a form in inches each length names its unit. Here it always must: a column may have its own.
    values = [form_values(each, replace(voice, units="inch")) for each in advice.remedies]
    return list(map(Choice, numbered([each.text for each in advice.remedies], voice), values))


def read_step(kind: type[Step[Work]], text: bytes) -> Step[Work]:
    try:
        return kind.model_validate_json(text)
    except ValidationError:
        raise InputError("bench.work_unreadable") from None


def changed(values: Mapping[str, str], changes: Mapping[str, str]) -> dict[str, str]:
    """A blank value is left out."""
    return {name: text.strip() for name, text in {**values, **changes}.items() if text.strip()}


def in_units(values: Mapping[str, str], old: UnitSystem | None, new: UnitSystem | None) -> dict[str, str]:
    return {name: with_unit(name, text, old, new) for name, text in values.items()}
