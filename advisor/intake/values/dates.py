"""Dates as buyers write them."""

import datetime
import re

from advisor.intake.table import Cell
from advisor.language.errors import InputError
from advisor.language.words import meanings, plain

_FIGURES = re.compile(r"(\d{1,4}) ?[-./年] ?(\d\d?) ?[-./月] ?(\d{1,4})日?(?:[ T][\d:]+)?")
_WITH_MONTH_NAME = ("%d %b %Y", "%d %b %y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_THAI = re.compile(r"(\d\d?)[ -]?(\D+?)[ -]?(?:พ\.?ศ\.? ?)?(\d{4})")
_REIWA = re.compile(r"^(?:令和|R) ?(\d\d?)")
_RUN_TOGETHER = re.compile(r"^(2\d{3})(\d\d)(\d\d)$")
_BUDDHIST_ERA, _REIWA_ERA = 543, 2018
# A date cell that has lost its format shows the days since then. These are the years 2020 to 2049.
_EXCEL_EPOCH, _SERIALS = datetime.date(1899, 12, 30), range(43_831, 54_789)
_YEARS = range(2000, 2200)


def _date(year: int, month: int, day: int) -> datetime.date | None:
    year -= 0 if year in _YEARS else _BUDDHIST_ERA
    try:
        return datetime.date(year, month, day) if year in _YEARS else None
    except ValueError:
        return None


def _readings(cell: Cell) -> list[datetime.date | None]:
    if isinstance(cell, datetime.date):
        return [_date(cell.year, cell.month, cell.day)]
    text = plain(str(cell)).strip().removesuffix(".0")
    if len(text) == 5 and text.isdecimal() and int(text) in _SERIALS:
        return [_EXCEL_EPOCH + datetime.timedelta(int(text))]
    if (found := _THAI.fullmatch(text)) and (month := meanings("thai_month").get(found[2].replace(".", ""))):
        return [_date(int(found[3]), int(month), int(found[1]))]
    text = _REIWA.sub(lambda era: str(_REIWA_ERA + int(era[1])), _RUN_TOGETHER.sub(r"\1-\2-\3", text))
    if found := _FIGURES.fullmatch(text):
        first, second, third = map(int, found.groups())
        if len(found[1]) == 4:
            return [_date(first, second, third)]
        return [_date(third, second, first), None if "." in text else _date(third, first, second)]
    for pattern in _WITH_MONTH_NAME:
        try:
            return _readings(datetime.datetime.strptime(re.sub(r"[-,. ]+", " ", text), pattern))
        except ValueError:
            continue
    return []


def is_date(cell: Cell) -> bool:
    return any(_readings(cell))


def read_date(cell: Cell) -> datetime.date:
    """A day and a month that could change places are refused.

    >>> [str(read_date(each)) for each in ("2027年1月15日", "15/1/2570", "1/15/2027", "15-Jan-27")]
    ['2027-01-15', '2027-01-15', '2027-01-15', '2027-01-15']
    """
    dates = sorted(set(filter(None, _readings(cell))))
    if len(dates) > 1:
        raise InputError("forecast.two_dates", value=cell, first=str(dates[0]), second=str(dates[1]))
    if not dates:
        raise InputError("forecast.no_date", value=cell)
    return dates[0]
