"""Each note's rank and part in an answer, from `data/notes.csv`. A note that is not listed is a caution."""

from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple, Protocol, TypeVar

from advisor.language.doubts import Doubt
from advisor.resources import word_list

Mark = Literal[
    "routine",  # true of most jobs, and folded into its short form, `tags.<code>`
    "in_set",  # the set to order already says it
    "in_headline",  # the advised punch's reasons already say it
    "in_die",  # a die's own figures and footnotes already say it
    "footnote",  # said once under a list
    "attention",  # puts a row that passes among those that need attention
    "stack_conflict",
    "coating",
    "mistyped",  # the job may not be the one that was meant
    "stress",  # bears on a stress
    "life",  # bears on a predicted life
    "bare_tip",  # still holds where only a tip is rated
    "ordering",  # no part of the strength calculation
]


class Coded(Protocol):
    @property
    def code(self) -> str: ...


AnyNote = TypeVar("AnyNote", bound=Coded)


class NoteRow(NamedTuple):
    rank: int = 0  # the lowest is said first
    subject: str = ""  # of an assumption
    covered_by: str = ""  # it is folded away beside this note, which asks the user to do the same thing
    marks: tuple[str, ...] = ()


@cache
def note_table() -> dict[str, NoteRow]:
    return {
        row["code"]: NoteRow(int(row["rank"]), row["subject"], row["covered_by"], tuple(row["marks"].split()))
        for row in word_list("notes.csv")
    }


def row_of(note: Coded) -> NoteRow:
    return note_table().get(note.code, NoteRow())


def marked(notes: Iterable[AnyNote], mark: Mark) -> list[AnyNote]:
    return [note for note in notes if mark in row_of(note).marks]


def unmarked(notes: Iterable[AnyNote], mark: Mark) -> list[AnyNote]:
    return [note for note in notes if mark not in row_of(note).marks]


def worst_first(notes: Iterable[AnyNote]) -> list[AnyNote]:
    """A doubt about how the job was read leads them all."""
    return sorted(notes, key=lambda note: (not isinstance(note, Doubt), row_of(note).rank))
