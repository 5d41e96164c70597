"""A die on the page: its project, the form's values, and how its drawing is read."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from pydantic import Field

from advisor.die.project import DIE_OPTIONS, Project, ProjectCut, ProjectHole
from advisor.die.project import HOLE_FIELDS as HOLE_FIELDS
from advisor.intake.die.dxf import DRAWING_UNITS as DRAWING_UNITS
from advisor.intake.die.dxf import Reading, is_dxf, read_scale, survey_drawing
from advisor.intake.die.dxf.reading import is_dwg
from advisor.intake.die.options import read_drawing_options
from advisor.intake.die.project_file import is_project, read_project
from advisor.intake.die.step import Model, is_step, survey_model
from advisor.intake.rows import Entries
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.model.fields import DIE_FIELDS
from advisor.model.units import UnitSystem
from advisor.workbench import example
from advisor.workbench.actions import Action, FormWork, View, changed, in_units
from advisor.workbench.units import as_typed
from advisor.workflows import die
from advisor.workflows.die.source import READING
from advisor.workflows.inputs import Inputs
from advisor.workflows.setup import Setup

_SETTINGS = (DIE_FIELDS, DIE_OPTIONS, READING)
_PAGE_ONLY = ("calc_sheets", "dxf_version", "die_name")
_LONGEST_VALUE = 200
# No choice of worksheet, encoding or columns makes a hole table of such a file.
_NO_TABLE = ("corrupt", "empty", "lock_file", "markup", "no_rows", "not_a_table", "not_text", "password")


class DieWork(FormWork):
    """The form's values stand for the project's own. Each hole's were typed in `units` too."""

    file: str = ""  # the name of the drawing or hole table; the browser sends its bytes
    project: str = ""  # as in a project file
    against: str = ""  # the earlier revision's project
    saved: str = ""  # the project as it was opened or last saved, and so as it was ordered
    layers: list[str] = Field(default_factory=list)  # none: the reader chooses
    # The file cannot be read as things stand. `project` is then the last that could, kept for its decisions.
    is_unread: bool = False

    def _standing(self) -> Project:
        """With the form's values, even before a hole has been read."""
        project = _read(self.project) if self.project else Project(name=self.file, holes=[])
        given: dict[str, Any] = self.given | {"layer": self.layers}
        given["column"] = [line for line in given.get("column", "").splitlines() if line.strip()]
        job, options, reading = (
            {name: given[name] for name in names if given.get(name)} for names in _SETTINGS
        )
        return project.but(job=job, die=options, reading=reading, units=self.units)

    def current(self) -> Project | None:
        return self._standing() if self.project else None

    def read(self, upload: Upload, setup: Setup, *, is_same_file: bool = True) -> Project:
        """The file's holes, with the form's values and what was decided so far."""
        return die.read_source(upload, Inputs(setup), self._standing(), is_same_file=is_same_file).project

    def hold(self, project: Project) -> None:
        reading = dict(project.reading)
        self.layers = list(reading.pop("layer", []))
        lines = {name: text if isinstance(text, str) else "\n".join(text) for name, text in reading.items()}
        page_only = {name: text for name, text in self.given.items() if name in _PAGE_ONLY}
        self.given = page_only | texts_of(project.job | project.die) | lines
        self.project, self.is_unread = project.to_json(), False

    def name_punches_as(self, worked_out: Project) -> None:
        """So that each punch keeps its ID through the next edit."""
        project, cuts = _read(self.project), worked_out.cuts

        def named(name: str, cut: ProjectCut) -> ProjectCut:
            return cut.but(chosen=cuts[name].chosen, punch_id=cuts[name].punch_id)

        self.project = project.but(
            holes=[named(hole.id, hole) for hole in project.holes],
            outlines=[named(*each) for each in project.named_outlines.items()],
            punch_ids_used=worked_out.punch_ids_used,
        ).to_json()

    def as_saved(self) -> Project | None:
        return _read(self.saved) if self.saved else None

    def earlier(self) -> Project | None:
        return _read(self.against) if self.against else None

    def survey(self, data: bytes) -> Reading | None:
        """None if the die did not come from a drawing."""
        if not (self.file and (is_dxf(data) or is_dwg(data))):
            return None
        scale = read_scale(typed) if (typed := self.given.get("drawing_scale")) else None
        return survey_drawing(Upload(self.file, data), self.layers, self.given.get("drawing_units"), scale)

    def model(self, data: bytes) -> Model | None:
        """None if the die did not come from a model."""
        if not (self.file and is_step(upload := Upload(self.file, data))):
            return None
        with suppress(InputError):  # the die's own fault says why
            wanted = read_drawing_options(Entries(self.given, self.units))
            return survey_model(upload, wanted.k_factor, wanted.solid)
        return survey_model(upload)


def _read(text: str) -> Project:
    return read_project(Upload("die.json", text.encode()))


def texts_of(values: Mapping[str, object]) -> dict[str, str]:
    return {name: as_typed(value) for name, value in values.items() if value not in (None, "")}


def _converted(project: Project, units: UnitSystem | None) -> Project:
    def convert(values: Mapping[str, object]) -> dict[str, str]:
        return in_units(texts_of(values), project.units, units)

    if project.units == units:
        return project
    holes, aside = (
        [each.but(job=convert(each.job)) for each in own] for own in (project.holes, project.set_aside)
    )
    job, options = convert(project.job), convert(project.die)
    return project.but(job=job, die=options, holes=holes, set_aside=aside, units=units)


def alike(hole: ProjectHole, holes: Iterable[ProjectHole]) -> list[str]:
    """The holes of the same shape and size, itself among them."""

    def kind(each: ProjectHole) -> object:
        return each.id if each.contour else (each.shape, each.size, each.width, each.radius, each.tolerance)

    return [each.id for each in holes if kind(each) == kind(hole)]


def after(action: Action, work: DieWork, view: View, data: bytes, setup: Setup) -> DieWork:
    if work.units != setup.units:
        work.given = in_units(work.given, work.units, setup.units)
        work.project, work.against = (
            text and _converted(_read(text), setup.units).to_json() for text in (work.project, work.against)
        )
        work.units = setup.units
    work.drop_old_sheet(action)
    match action.do:
        case "open":
            return _opened(work, Upload(action.name or "upload", data), setup)
        case "example":
            # The browser does not hold this drawing, so the die goes on as a project.
            work.given |= example.SHEET
            return _opened(work, example.drawing(), setup).model_copy(update={"file": ""})
        case "compare":
            return _compared(work, Upload(action.name or "upload", data), setup)
        case "stop_comparing":
            work.against = ""
        case "keep_saved":
            work.against = work.saved and _converted(_read(work.saved), work.units).to_json()
        case "use_shop" if work.project:
            work.project = _read(work.project).but(shop=None).to_json()
        case "set" if action.name in (*DIE_FIELDS, *DIE_OPTIONS, *READING, *_PAGE_ONLY):
            work.given = changed(work.given, {action.name: action.value})
            # A hole table is read with the form's values, so any of them may be what it lacked.
            if work.file and (action.name in READING or work.is_unread):
                _read_again(work, data, setup)
        case "layer":
            _tick(work, action.name, bool(action.value), data)
            _read_again(work, data, setup)
        case "usual_layers":
            work.layers = []
            _read_again(work, data, setup)
        case "hole" if project := work.current():
            _decide(work, project, action, view)
        case "checked" if work.project:
            project = _read(work.project)
            checked = dict(enumerate(project.doubts_to_check)).get(action.row)
            doubts = [doubt for doubt in project.doubts if doubt is not checked]
            work.project = project.but(doubts=doubts).to_json()
    return work


def of_project(project: Project, units: UnitSystem | None) -> DieWork:
    work = DieWork(saved=project.to_json(), units=units)
    work.hold(_converted(project, units))
    return work


def _opened(old: DieWork, upload: Upload, setup: Setup) -> DieWork:
    """A project brings its own values. A drawing takes those that stand in the form."""
    if is_project(upload):
        return of_project(read_project(upload), old.units)
    work = DieWork(file=upload.name, units=old.units)
    work.given = {name: text for name, text in old.given.items() if name not in (*READING, *_PAGE_ONLY)}
    try:
        work.hold(work.read(upload, setup))
    except InputError as error:
        # A model that is held is read again at every step, and that can take a minute.
        if (old.project or is_step(upload)) and not _may_be_mended(work, upload, error):
            raise
        work.is_unread = True
    return work


def _may_be_mended(work: DieWork, upload: Upload, fault: InputError) -> bool:
    """By choosing another solid, other layers or other columns."""
    if model := work.model(upload.data):
        return bool(model.sheets)
    try:
        return bool(work.survey(upload.data)) or fault.reason.code not in ("not_dxf", *_NO_TABLE)
    except InputError:
        return False


def _read_again(work: DieWork, data: bytes, setup: Setup) -> None:
    try:
        work.hold(work.read(Upload(work.file, data), setup))
    except InputError:
        work.is_unread = True  # the screen reads it once more, and says why in the page's language


def _compared(work: DieWork, upload: Upload, setup: Setup) -> DieWork:
    """A project is an earlier revision of this die, and a drawing or a table is its next."""
    if is_project(upload):
        work.against = _converted(read_project(upload), work.units).to_json()
        return work
    if not (current := work.current()):
        return _opened(work, upload, setup)
    revised = work.read(upload, setup, is_same_file=False)  # a faulty file is refused, and the die stays
    # A project that was saved says what was ordered for it. Any other is taken as it works out now.
    old = work.as_saved() or work.earlier() or die.work_out(current, setup).project
    work.file, work.against = upload.name, _converted(old, work.units).to_json()
    work.hold(revised)
    return work


def _tick(work: DieWork, layer: str, is_read: bool, data: bytes) -> None:
    reading = None
    with suppress(InputError):
        reading = work.survey(data)
    layers = reading.layers() if reading else []
    ticked = [each.name for each in layers if (is_read if each.name == layer else each.read)]
    if not ticked:
        raise InputError("bench.last_layer")
    work.layers = ticked


def _decide(work: DieWork, project: Project, action: Action, view: View) -> None:
    """A remedy may also change what the whole die shares, such as its length."""
    if not (clicked := next((hole for hole in project.holes if hole.id == action.hole), None)):
        return
    changes = {name: text[:_LONGEST_VALUE] for name, text in action.changes.items()}
    own = {name: text for name, text in changes.items() if name in HOLE_FIELDS}
    decided: dict[str, object] = {}
    if "part_number" in changes:
        decided["pin"] = changes["part_number"].strip() or None
    if "left_out" in changes:
        decided["left_out"] = bool(changes["left_out"])
    chosen = set(alike(clicked, project.holes) if view.all_alike else [clicked.id, *action.holes])
    holes = [
        hole.but(job=changed(texts_of(hole.job), own), **decided) if hole.id in chosen else hole
        for hole in project.holes
    ]
    work.project = _read(work.project).but(holes=holes).to_json()
    shared = {name: text for name, text in changes.items() if name in DIE_FIELDS and name not in own}
    work.given = changed(work.given, shared)
