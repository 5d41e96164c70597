"""What a part number says, whoever's it is, and what we need to know of a maker."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from advisor.catalog.sizing import Sizing
from advisor.language.words import plain
from advisor.model.punches import Style
from advisor.model.shapes import Shape

Kind = Literal["punch", "button_die", "pilot", "retainer", "other"]
# A catalog's codes, by `code_key`.
Codes: TypeAlias = Mapping[str, "ListedCode"]


@dataclass(frozen=True, eq=False)
class Maker:
    name: str
    # None for a number that is not this maker's. One that is, but is faulty, raises InputError.
    read: Callable[[str, Codes], "PunchSpec | None"]
    write: Callable[["PunchSpec"], str]
    sizing: Callable[[], Sizing]
    # Of a number's further codes, those that decide whether the punch goes into the plate.
    seating_codes: tuple[str, ...] = ()
    # What the maker supplies when a number names no steel.
    default_steel: str | None = None
    is_inch: Callable[[str], bool] = lambda code: False
    # The tip length and the steel are fields of the number, and no part of the code.
    spells_out_tip: bool = True
    # All the further codes that a number may end in → whether they change the head. Empty if unknown.
    further_codes: Callable[[], Mapping[str, bool]] = dict
    dowel_hole: str = ""  # what a code ends in when the head has one
    no_button: str = ""  # the label that says why, where our button dies do not suit its punches
    other_names: tuple[str, ...] = ()


class ListedCode(NamedTuple):
    spelling: str
    maker: Maker
    straight: bool
    shanks: list[float]


class CodeMeaning(NamedTuple):
    """What a maker's code tells by itself, with no catalog row."""

    kind: Kind
    style: Style | None = None  # None for a part that we cannot rate
    shape: Shape | None = None  # None for a shape that we do not model
    verified: bool = True
    inch: bool = False
    ejector: bool = False
    heavy_duty: bool = False  # of a ball lock
    no_tip: bool = False  # the shank itself cuts
    large_tip: bool = False  # the tip is larger than the shank
    always_round: bool = False  # so the code needs no shape letter
    burring: bool = False  # it draws a collar, and pierces nothing
    to_drawing: bool = False  # made to the buyer's drawing, with no number


class PunchSpec(NamedTuple):
    """In mm. What the number does not say is None.

    On a button die, `shank` is the outside diameter and `tip` the opening.
    """

    maker: Maker
    code: str
    shank: float
    length: float
    tip: float | None
    width: float | None = None
    radius: float | None = None
    tip_length: float | None = None
    lc: bool = False  # a cut-down length
    pc: bool = False  # an under-range tip
    wc: bool = False  # an under-range width
    bc: bool = False  # a chosen tip length
    prefix: str = ""
    kept: tuple[str, ...] = ()  # key flats, tolerances and finishes, which the checks do not use
    steel: str | None = None
    meaning: CodeMeaning | None = None
    typed: str = ""  # where the number is to be repeated as the user wrote it
    length_code: str = "LC"  # how a cut-down length is written: LCT and LMT also set its tolerance

    @property
    def kind(self) -> Kind:
        return self.meaning.kind if self.meaning else "punch"

    @property
    def to_drawing(self) -> bool:
        return bool(self.meaning and self.meaning.to_drawing)

    @property
    def in_inches(self) -> bool:
        return self.maker.is_inch(self.code)

    @property
    def alterations(self) -> int:
        return (self.pc or self.wc) + self.bc + self.lc

    @property
    def seating(self) -> set[str]:
        return {field for field in self.kept if field.startswith(self.maker.seating_codes)}

    @property
    def identity(self) -> str:
        """What two spellings of one part share."""
        return self.maker.write(self)

    def __str__(self) -> str:
        return self.typed or self.maker.write(self)


@lru_cache(maxsize=4096)
def code_key(code: str) -> str:
    """A series code without the case, spaces and dashes that people vary."""
    key = plain(code).upper().replace(" ", "")
    # S-SP is the long punch, and SSP a short one.
    return "S-" + key[2:].replace("-", "") if key.startswith("S-SP") else key.replace("-", "")
