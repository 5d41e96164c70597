"""A buyer's plain price lists. They put prices on an order, and never change which punch is chosen."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from advisor.catalog.makers.spelling import tidied
from advisor.language.words import meanings, name_key, plain

_FIGURE = r"\d{1,4}(?:\.\d+)?"
_LEAD_TIME = re.compile(rf"(?:{_FIGURE} ?(?:[-~〜]|to) ?)?({_FIGURE}) ?(\D*)")
_CALENDAR_DAYS = {"day": 1, "working_day": 7 / 5, "week": 7, "month": 31}


class Quote(NamedTuple):
    price: float | None  # None where it is on request
    currency: str  # blank where the list names none
    lead_time: str


def price_key(part_number: str) -> str:
    """What two spellings of a number, or of its beginning, share.

    >>> price_key("spas 8-60 P5.00"), price_key("VJX37-P0.250")
    ('SPAS8-60-P5', 'VJX37-P.25')
    """
    without_last_zeros = re.sub(r"(\.\d*[1-9])0+(?!\d)|\.0*(?!\d)", r"\1", tidied(part_number))
    return re.sub(r"(?<!\d)0(?=\.)", "", without_last_zeros)


def lead_days(lead_time: str) -> int | None:
    """In calendar days, at the longest. None where the words give no time.

    >>> [lead_days(each) for each in ("3", "2-3 weeks", "10営業日", "ask")]
    [3, 21, 14, None]
    """
    found = _LEAD_TIME.fullmatch(plain(lead_time).lower())
    unit = found and meanings("lead_time").get(name_key(found[2]).rstrip(".") or "day")
    return math.ceil(round(float(found[1]) * _CALENDAR_DAYS[unit], 6)) if found and unit else None


@dataclass(frozen=True)
class PriceLists:
    lists: Sequence[Mapping[str, Quote]] = ()  # oldest first, each by `price_key`

    def quote_for(self, *spellings: str | None) -> Quote | None:
        """From the newest list that has the part, by the longest beginning of its number."""
        numbers = [price_key(each).split("-") for each in spellings if each] if self.lists else []
        starts = ["-".join(fields[:count]) for fields in numbers for count in range(1, len(fields) + 1)]
        starts.sort(key=len, reverse=True)
        return next((each[key] for each in reversed(self.lists) for key in starts if key in each), None)
