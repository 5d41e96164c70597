from typing import get_args

from advisor.language.doubts import Doubt
from advisor.language.labels import area_labels
from advisor.language.note_table import Mark, note_table, worst_first
from advisor.language.voice import Message
from advisor.resources import bundled_root, word_list


def test_every_row_names_a_label_once_and_only_known_marks():
    table, areas = note_table(), (bundled_root() / "reports/labels/en").glob("*.toml")
    labels = {key for path in areas for key in area_labels("en", path.stem)}
    assert len(table) == len(word_list("notes.csv"))
    assert {*table, *(row.covered_by for row in table.values() if row.covered_by)} <= labels
    assert {mark for row in table.values() for mark in row.marks} == set(get_args(Mark))
    assert {code for code, row in table.items() if "routine" in row.marks} <= set(area_labels("en", "tags"))


def test_a_doubt_leads_then_a_wrong_number_and_what_is_true_of_most_jobs_comes_last():
    codes = ["old_code", "short_for_stack", "marginal", "not_in_the_table", "backing_plate", "breakage_life"]
    notes = [Doubt("notes.hole_maybe_inches"), *(Message(f"notes.{code}") for code in codes)]
    assert worst_first(reversed(notes)) == notes
