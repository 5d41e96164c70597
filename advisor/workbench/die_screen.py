"""What the page shows of a die: its plan, one hole, its drawing's layers and its results."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import PurePosixPath

import numpy as np

from advisor.die.project import Project, ProjectHole
from advisor.export.blocks import Block, Lines, Title
from advisor.export.die.findings import die_assumptions
from advisor.export.die.plan import Plan
from advisor.export.die.wording import hole_name
from advisor.export.job.advice import advise
from advisor.export.job.answer import option_line
from advisor.export.job_list.assumptions import assumed_lines
from advisor.intake.die.dxf import DrawnLayer, Reading
from advisor.intake.die.step import Model
from advisor.intake.table import Upload
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.workbench.actions import Choice, View
from advisor.workbench.die_decisions import Decision, cautions, decisions, hole_remedies
from advisor.workbench.die_picture import layer_colours, plan_as_read
from advisor.workbench.die_work import DieWork, alike, texts_of
from advisor.workflows import die
from advisor.workflows.die.differences import drift, settings_differ, setup_for
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome
from advisor.workflows.setup import Setup


@dataclass(frozen=True)
class HoleShown:
    id: str
    values: dict[str, str]
    alike: int
    is_free_form: bool
    blocks: Sequence[Block] = ()
    # Why its punch does not pass, or is not the best.
    finding: str = ""
    tone: str = "plain"
    remedies: Sequence[Choice] = ()
    # Punches that could be pinned in its place: the number, and why one might.
    others: Sequence[tuple[str, str]] = ()


@lru_cache(maxsize=8)
def _kept_answer(project: str, against: str, shop: int, *spoken: object) -> list[tuple[die.DieResult, Setup]]:
    """The last few are kept: a click on a hole, an undo or a download changes no die.

    A shop is made anew when its files change. The answer holds it, so its id is not reused.
    """
    return []


class DieScreen:
    """A fault leaves on the screen whatever was read before it, so that it can be mended there."""

    def __init__(self, work: DieWork, view: View, data: bytes, setup: Setup) -> None:
        self.work, self.view, self.data, self.setup, self.voice = work, view, data, setup, setup.voice
        self.project: Project | None = None
        self.result: die.DieResult | None = None
        self.fault: InputError | None = None
        try:
            if work.is_unread:
                work.read(Upload(work.file, data), setup)
            elif project := work.current():
                self.project = project
                self.result = self._worked_out(project, work.earlier())
                work.name_punches_as(self.result.project)
                self._answer(work.current() or project, work.earlier())[:] = [(self.result, setup)]
        except InputError as error:
            self.fault = error

    def _answer(self, project: Project, against: Project | None) -> list[tuple[die.DieResult, Setup]]:
        earlier, setup = against.to_json() if against else "", self.setup
        return _kept_answer(project.to_json(), earlier, id(setup.shop), setup.voice, setup.units)

    def _worked_out(self, project: Project, against: Project | None) -> die.DieResult:
        if not (kept := self._answer(project, against)):
            kept.append((die.work_out(project, self.setup, against), self.setup))
        return kept[0][0]

    @cached_property
    def own_setup(self) -> Setup:
        """With the shop's values that the project was saved with."""
        with suppress(InputError):  # the die's own fault says why
            return setup_for(self.project, self.setup)
        return self.setup

    def _differences(self, now: Project) -> Iterator[Decision]:
        """Between here and where the project was saved. The user's edits since are not among them."""
        for each in settings_differ(now, self.setup):
            yield Decision(self.voice.say(each), action="use_shop")
        if (saved := self.work.as_saved()) and not self.work.against:
            with suppress(InputError):  # an edit has mended what stopped it
                again = self._worked_out(saved.but(shop=self.project and self.project.shop), None)
                if told := drift(saved, again.project):
                    yield Decision(" ".join(map(self.voice.say, told)), action="keep_saved")

    @cached_property
    def outcome(self) -> Outcome:
        if not self.result:
            raise self.fault or InputError("bench.no_die")
        return die.outcome_of(self.result, Inputs(self.setup, self.work.given))

    @property
    def warning(self) -> str:
        """To go with an order that is downloaded: its file has no place to say what it lacks."""
        faults = [self.voice(f"die.fault_{each}") for each in (self.result.die.faults if self.result else [])]
        return self.voice("bench.saved_not_ready", faults=" ".join(faults)) if faults else ""

    @property
    def is_drawing(self) -> bool:
        return self.work.file.lower().endswith((".dxf", ".dwg"))

    @property
    def name(self) -> str:
        return self.work.file or (self.project.name if self.project else "")

    @property
    def die_name(self) -> str:
        """What it is saved as."""
        return self.work.given.get("die_name") or PurePosixPath(self.name).stem

    @property
    def faulty_hole(self) -> str | None:
        """The hole whose own value stops the die from being worked out."""
        hole = getattr(self.fault and self.fault.place, "fields", {}).get("hole")
        return hole if isinstance(hole, str) else None

    @property
    def shows_layers(self) -> bool:
        return bool(self.work.file) and (self.view.shows_layers or self.work.is_unread)

    @cached_property
    def _reading(self) -> Reading | None:
        with suppress(InputError):  # the die's own fault says why
            return self.work.survey(self.data) if self.shows_layers else None
        return None

    @cached_property
    def model(self) -> Model | None:
        return self.work.model(self.data) if self.shows_layers else None

    @cached_property
    def layers(self) -> list[DrawnLayer]:
        return self._reading.layers() if self._reading else []

    @property
    def layer_colours(self) -> dict[str, str]:
        return layer_colours(self.layers)

    @property
    def how_read(self) -> list[Block]:
        notices = read.notices if (read := self._reading or self.model) else []
        return [Lines([self.voice.say(each) for each in notices if not isinstance(each, Doubt)])]

    @property
    def doubts(self) -> list[str]:
        return [doubt.said(self.voice) for doubt in (self.project.doubts_to_check if self.project else [])]

    @cached_property
    def plan(self) -> Plan | None:
        if self.result and not self.layers:
            return self.result.plan
        if not (self.project or self.layers):
            return None
        states = {hole.id: hole.state for hole in self.result.plan.holes} if self.result else {}
        return plan_as_read(self.project, self.layers, states | {self.faulty_hole or "": "fault"})

    @cached_property
    def _holes(self) -> dict[str, ProjectHole]:
        return {hole.id: hole for hole in self.project.holes} if self.project else {}

    @cached_property
    def hole_names(self) -> dict[str, str]:
        return {
            name: f"{name}: {hole_name(hole.cut_out(), self.voice)}" for name, hole in self._holes.items()
        }

    @cached_property
    def decisions(self) -> list[Decision]:
        told = [Decision(text) for text in self.work.on_dropped(self.voice)]
        if not self.result:
            return told
        return [*told, *self._differences(self.result.project), *decisions(self.result)]

    @cached_property
    def cautions(self) -> list[Decision]:
        return cautions(self.result) if self.result else []

    def on_paper(self, shown: str) -> list[Block]:
        """What a print of the page must have, whichever panel is open."""
        assert self.result
        assumed = [
            *assumed_lines(self.result.die.results, self.voice),
            *map(self.voice.say, die_assumptions(self.result.die)),
        ]
        closed = [block for name in ("forces", "notes") if name != shown for block in self.panel(name)]
        return [*closed, Lines(assumed, self.voice("answer.assumed"))]

    def panel(self, name: str) -> list[Block]:
        if self.result and name == "plates":
            return self.result.plate_chart
        pieces, names = self.result.pieces if self.result else {}, {"forces": ["forces", "figures"]}
        return [block for each in names.get(name, [name]) for block in pieces.get(each, [])]

    @cached_property
    def hole(self) -> HoleShown | None:
        if not (hole := self._holes.get(self.view.hole)):
            return None
        values = texts_of({**hole.job, "part_number": hole.pin, "left_out": hole.left_out or None})
        title, *blocks = self.result.hole_blocks(hole.id) if self.result else [Title("")]
        assert isinstance(title, Title)
        count, finding = len(alike(hole, self._holes.values())), " ".join(title.below)
        shown = HoleShown(hole.id, values, count, bool(hole.contour), blocks, finding, title.tone)
        if not self.result or (row := self.result.row_of(hole.id)) is None:
            return shown
        advice = advise(self.result.report.results, self.voice, np.array([row]))[0]
        remedies = hole_remedies(advice, self.voice)
        others = [(each.punch.part_number, option_line(each, self.voice)) for each in advice.alternatives]
        listed = [(number, why) for number, why in others if number]
        return replace(shown, finding=self.result.report.finding(row), remedies=remedies, others=listed)
