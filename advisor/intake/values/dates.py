"""Dates as buyers write them."""

import datetime
import re

from advisor.intake.table import Cell
from advisor.language.errors import InputError
from advisor.language.words import plain

_FIGURES = re.compile(r"(\d{1,4}) ?[-./年] ?(\d\d?) ?[-./月] ?(\d{1,4})日?(?:[ T][\d:]+)?")
_WITH_MONTH_NAME = ("%d %b %Y", "%d %b %y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_BUDDHIST_ERA = 543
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
    text = plain(str(cell)).strip()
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
