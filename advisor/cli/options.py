"""Flags that several commands share. They are taken as text and read by the same parsers as cells."""

import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

import typer

from advisor.language.labels import Language
from advisor.model.fields import FIELDS, LIST_FIELDS
from advisor.model.units import UnitSystem
from advisor.resources import word_list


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


def repeatable(name: str, metavar: str, text: str) -> Flag:
    return Flag(name, text, list[str] | None, metavar)


def switch(name: str, text: str) -> Flag:
    return Flag(name, text, bool, default=False)


def file(name: str, text: str, *spellings: str) -> Flag:
    return Flag(name, text, Path | None, "FILE", spellings)


def job_flag(name: str) -> Flag:
    field, word = FIELDS[name], name.replace("_", "-")
    text = field.help.format_map(_RULES)
    if field.kind == "yes_no":
        return Flag(name, text, bool | None, spellings=(f"--{word}/--no-{word}",))
    return value(name, field.metavar or ("WORD" if field.kind == "choice" else field.kind.upper()), text)


# Read as plain text, since the shop's own reader would make the help wait for pandas.
_RULES = {row["name"]: float(row["value"]) for row in word_list("rules.csv")}
# Each group is in the order of the help, with what most people need first.
JOB = tuple(job_flag(name) for name in FIELDS if FIELDS[name].group == "main")
JOB_DETAIL = tuple(job_flag(name) for name in (*LIST_FIELDS, "id") if FIELDS[name].group != "main")
SHOP = (
    repeatable("catalog", "FILE", 'Your own catalog; repeat for several. "bundled" names ours.'),
    file("curves", "Your own fatigue curves, from `punch calibrate`."),
    repeatable("prices", "FILE", "A price list: part number and price. A later list beats an earlier."),
    file("stock", "Punches on the shelf: part number, count, on order and minimum."),
    Flag(
        "rank",
        "Rank by the price of a punch (default), or by cost over the --production run.",
        Literal["price", "run"] | None,
    ),
    file("cost_index", "Your own factors for ranking punches that have no price."),
)
READING = (
    value("sheet", "NAME", "Which sheet of the workbook to read."),
    repeatable(
        "column", "FIELD=HEADER", 'Map a header to a field, as in thickness="Gauge used". Repeatable.'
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
    Flag("lang", "Language of the answer. Default en.", Language | None),
    switch("json", "Print JSON, always in mm, N and MPa."),
)

_SHOP_FILE = file("shop", "Your shop file. Default: the one in PUNCH_SHOP, else punch.toml in this folder.")

Command = Callable[..., int]


def takes(*flags: Flag, shop_file: bool = True) -> Callable[[Command], Command]:
    """Give a command these flags, and --shop.

    Its first parameter is the Call that holds their values; the rest are its arguments.
    """

    def mark(command: Command) -> Command:
        command.__dict__["flags"] = (*flags, _SHOP_FILE) if shop_file else flags
        return command

    return mark


def signature_of(command: Command) -> inspect.Signature:
    flags: Sequence[Flag] = command.__dict__["flags"]
    _, *arguments = inspect.signature(command).parameters.values()
    return inspect.Signature([*arguments, *(flag.parameter() for flag in flags)])
