"""Flags that several commands share. They are taken as text and read by the same parsers as cells."""

import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

import typer

from advisor.language.labels import Language
from advisor.model.units import UnitSystem


class Flag(NamedTuple):
    name: str
    help: str
    kind: Any = str | None
    metavar: str | None = None
    spellings: tuple[str, ...] = ()
    default: Any = None
    hidden: bool = False

    def parameter(self) -> inspect.Parameter:
        spellings = self.spellings or (f"--{self.name.replace('_', '-')}",)
        option = typer.Option(
            *spellings, help=self.help, metavar=self.metavar, show_default=False, hidden=self.hidden
        )
        return inspect.Parameter(
            self.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=self.default,
            annotation=Annotated[self.kind, option],
        )


def value(name: str, metavar: str, text: str) -> Flag:
    return Flag(name, text, metavar=metavar)


def switch(name: str, text: str) -> Flag:
    return Flag(name, text, bool, default=False)


def file(name: str, text: str, *spellings: str) -> Flag:
    return Flag(name, text, Path | None, "FILE", spellings)


def _yes_no(name: str, text: str) -> Flag:
    word = name.replace("_", "-")
    return Flag(name, text, bool | None, spellings=(f"--{word}/--no-{word}",))


# Each group is in the order of the help, with what most people need first.
JOB = (
    value("material", "NAME", "Sheet grade or family, such as SPCC, 304 or brass."),
    value("thickness", "LENGTH", 'Of the sheet: 1.2, 0.048in or "16 ga".'),
    value("hole", "SIZE", 'Such as 2.8, 12.8x10.6, 2.8..2.9 or "2.8 +0.1/0".'),
    value("shape", "SHAPE", "round, oblong, rectangle, rounded or flatted. Two sizes need one."),
    value("shots", "COUNT", "Wanted life. Default 100,000."),
    _yes_no("guided", "The stripper guides the tip. Default no."),
    _yes_no("ejector", "A slug-ejector pin is needed. Default no."),
)
JOB_DETAIL = (
    value("tensile", "STRESS", "The sheet's tensile strength, in place of the table's: 590MPa, 60kgf/mm2."),
    value("shear", "STRESS", "The sheet's shear strength, in place of the table's."),
    value("temper", "WORD", "soft or hard. Default: the hardest listed."),
    value("radius", "LENGTH", "Corner radius of a rounded hole."),
    value("steel", "NAME", "Only this punch steel: SKD11, SKH51, HAP40, V30."),
    value("style", "STYLE", "Only shoulder, ejector, heavy, tapered or straight."),
    value("shank", "LENGTH", "Only this shank."),
    value("max_shank", "LENGTH", "Largest shank."),
    value("length", "LENGTH", "Exact overall length."),
    value("min_length", "LENGTH", "Least overall length. Default 50 mm."),
    value("tip_length", "LENGTH", "Least tip length. Default: the sheet + 5 mm, or + 8 mm when guided."),
    value("plate", "LENGTH", "Punch plate thickness. Default 20 mm."),
    value("located_by", "WORD", "plate or stripper. Default plate."),
    value("safety", "NUMBER", "Safety factor on buckling. Default 3."),
    value("safety_on", "WORD", "load or length. Default load."),
    _yes_no("tip_first", "The tip must go before the shoulder. Default no."),
    value("allowed_stress", "STRESS", "Your own limit, in place of the fatigue curve."),
    value("clearance", "GAP", "Per side: 8% or 0.1mm. Default by material."),
    value("quantity", "COUNT", "Punches needed. Default 1."),
    value("production", "COUNT", "Total shots planned, for spares."),
    value("wear_life", "COUNT", "Shots until a punch is worn out, for spares."),
    value("id", "TEXT", "Your label for the job."),
)
CATALOG = Flag(
    "catalog", 'Your own catalog; repeat for several. "bundled" names ours.', list[str] | None, "FILE"
)
SHOP = (
    CATALOG,
    file("curves", "Your own fatigue curves, from `punch calibrate`."),
    file("stock", "Punches on the shelf: part number and count."),
    Flag(
        "rank",
        "Rank by the price of a punch (default), or by cost over the --production run.",
        Literal["price", "run"],
        default="price",
    ),
    file("cost_index", "Your own factors for ranking punches that have no price."),
)
READING = (
    value("sheet", "NAME", "Which sheet of the workbook to read."),
    Flag(
        "column",
        'Map a header to a field, as in thickness="Gauge used". Repeatable.',
        list[str] | None,
        "FIELD=HEADER",
    ),
    value("encoding", "NAME", "Of a text file: utf-8, cp874, cp932, gb18030, cp1252."),
)
OUTPUT = file(
    "output", "The report to write: .xlsx, or .csv for the results alone.", "-o", "--output", "--report"
)
REPORT = file("report", "Also write the answer as an Excel workbook.", "--report", "-o")
CALC_SHEETS = value("calc_sheets", "IDS", 'Add calculation sheets for these rows, as in "B1,B2", or "all".')
ORDER_CSV = file("order_csv", "Also write part numbers and quantities for a supplier's upload form.")
DISPLAY = (
    Flag("units", "Units of bare values, and of the display.", UnitSystem | None),
    Flag("lang", "Language of the answer. Default en.", Language, default="en"),
    switch("json", "Print JSON, always in mm, N and MPa."),
)

Command = Callable[..., int]


def takes(*flags: Flag) -> Callable[[Command], Command]:
    """Give a command these flags.

    Its first parameter is the Call that holds their values; the rest are its arguments.
    """

    def mark(command: Command) -> Command:
        command.__dict__["flags"] = flags
        return command

    return mark


def signature_of(command: Command) -> inspect.Signature:
    flags: Sequence[Flag] = command.__dict__["flags"]
    _, *arguments = inspect.signature(command).parameters.values()
    return inspect.Signature([*arguments, *(flag.parameter() for flag in flags)])
