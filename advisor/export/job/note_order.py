"""Which notes lead an answer, and which are folded away. A note that is not named here is a caution."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.model.advice import Note

Coded = TypeVar("Coded", bound=Message | Note)

# These put a row of a list among those that need attention, though it passes.
STACK_CONFLICTS = ("short_for_stack", "little_stand_out", "tip_short_for_stack")
NEED_ATTENTION = (*STACK_CONFLICTS, "strengths_disagree", "odd_clearance")
# A wrong number; a punch that does not fit its die; a job that may be mistyped; a punch that may break.
_WORST_FIRST = (
    *("old_code", "old_steel", "not_checked_by_maker", "coating_not_ordered"),
    *STACK_CONFLICTS,
    *("thin_sheet", "few_shots", "weaker_than_table", "strengths_disagree", "odd_clearance"),
    *("rule_of_thumb", "needs_guide", "relies_on_sheet", "low_safety", "marginal", "lower_bound", "wear"),
)
_MILDEST_LAST = ("backing_plate", "unverified", "material_unverified", "thin_plate", "keep_guide")
_RANKS = {code: at - len(_WORST_FIRST) for at, code in enumerate(_WORST_FIRST)}
_RANKS |= {code: at for at, code in enumerate(_MILDEST_LAST, 1)}

# True of most jobs. Each has a short form, `tags.<code>`.
_ROUTINE = (
    *("breakage_life", "handbook_cautious", "extrapolated", "stand_in", "bore_estimated", "dowel_hole"),
    *("surcharge", "coating_not_priced", "wear_not_counted", "breakage_not_counted"),
)
# The first is folded away beside the second, which asks the user to do the same thing.
_COVERED_BY = {"material_unverified": "lower_bound", "unverified": "not_checked_by_maker"}
COATINGS = ("coating_galling", "coating_abrasion", "coating_both")
# The set to order, or the headline, already says these.
_SAID_ELSEWHERE = (
    *("die_hole", "stripping", "spares", "no_button", "key_flat", "stack_gap", "tensile_estimated"),
    *COATINGS,
)
_SAID_BY_ADVICE = ("marginal", "wear", *STACK_CONFLICTS)
# The assumptions that come from the shop's own file, which are never folded.
_FROM_SHOP_FILE = ("file_used", "default", "rule", "grade", "own_steel", "tables")
# Assumptions are shown by subject. One that is not named here is about the method.
_SUBJECTS = {
    "shop_file": _FROM_SHOP_FILE,
    "sheet": ("table_shear", "table_tensile", "tensile", "matching_tensile", "hard"),
    "punch": ("shots", "no_ejector", "band", "length", "tip_length", "tip_in_tunnel", "steel"),
    "die": (
        *("unguided", "plate", "located", "stripper_gap", "die_thickness"),
        *("clearance", "clearance_by_strength", "finish"),
    ),
}
_SUBJECT_OF = {code: subject for subject, codes in _SUBJECTS.items() for code in codes}


def worst_first(notes: Iterable[Coded]) -> list[Coded]:
    def rank(note: Coded) -> tuple[bool, bool, int]:
        in_background = note.code in _ROUTINE or note.code in _SAID_ELSEWHERE
        return not isinstance(note, Doubt), in_background, _RANKS.get(note.code, 0)

    return sorted(notes, key=rank)


def by_subject(assumptions: list[Note]) -> list[tuple[str, list[Note]]]:
    groups: dict[str, list[Note]] = {subject: [] for subject in (*_SUBJECTS, "method")}
    for note in assumptions:
        groups[_SUBJECT_OF.get(note.code, "method")].append(note)
    return [(subject, notes) for subject, notes in groups.items() if notes]


class SortedNotes(NamedTuple):
    cautions: list[Note]
    routine: list[Note]
    from_shop_file: list[Note]
    assumed: list[Note]


def sorted_notes(notes: list[Note], assumptions: list[Note], *, advised: bool) -> SortedNotes:
    """`advised`: the headline gives the advised punch's reasons, and any conflict with the stack."""
    codes = {note.code for note in notes}
    folded = (*_ROUTINE, *(code for code, other in _COVERED_BY.items() if other in codes))
    left_out = (*folded, *_SAID_ELSEWHERE, *(_SAID_BY_ADVICE if advised else ()))
    return SortedNotes(
        [note for note in notes if note.code not in left_out],
        [note for code in folded for note in notes if note.code == code],
        [note for note in assumptions if note.code in _FROM_SHOP_FILE],
        [note for note in assumptions if note.code not in _FROM_SHOP_FILE],
    )
