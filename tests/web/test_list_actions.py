"""The list workbench under random actions, against a plain record of the rows that it should hold."""

import copy
import csv
import io

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from tests.web.driving import Bench

HEADERS = ("id", "material", "thickness", "hole")
SHEETS = {
    "Left": [("A", "SPCC", 1.2, 2.8), ("B", "SUS304", 1, 5), ("C", "SS400", 6, 10)],
    "Right": [("D", "SPHC", 2, 6), ("E", "SPCC", 0.8, 3)],
}
# As it is typed, and in mm.
THICKNESSES = st.sampled_from([("1", 1), ("1.6 mm", 1.6), ("0.05 in", 1.27)])
HOLES = st.sampled_from([("4", 4), ("6.5", 6.5), ("1/4 in", 6.35)])
PLACES = st.integers(0, 9)


def own_workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in SHEETS.items():
        sheet = book.create_sheet(name)
        for row in (HEADERS, *rows):
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def answers(bench):
    reply = bench.post({}, params={"format": "csv", "units": "auto"})
    assert reply.status_code == 200, reply.text
    rows = csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig")))
    return [
        (row["ID"], float(row["Thickness (mm)"]), float(row["Hole (mm)"]), row["Status"], row["Part number"])
        for row in rows
    ]


class ListActions(RuleBasedStateMachine):
    def __init__(self, web, has_file):
        super().__init__()
        self.bench, self.has_file, self.past = Bench(web, "list", units="auto"), has_file, []

    @initialize()
    def start(self):
        # For each sheet, by the row's key: its ID, thickness and hole. None once it is removed.
        self.sheet, self.sheets = "Left", {}
        for name, rows in SHEETS.items():
            keys = range(2, 9) if self.has_file else range(-1, -9, -1)
            self.sheets[name] = {key: [row[0], *row[2:]] for key, row in zip(keys, rows, strict=False)}
        if self.has_file:
            self.bench.act("open", own_workbook(), name="jobs.xlsx")
        else:
            self.bench.act("paste", value="\n".join("\t".join(map(str, row)) for row in SHEETS["Left"]))

    @property
    def rows(self):
        return self.sheets[self.sheet]

    @property
    def keys(self):
        return [key for key, row in self.rows.items() if row]

    def act(self, do, **action):
        self.past.append(copy.deepcopy((self.bench.held, self.bench.html, self.sheet, self.sheets)))
        self.bench.act(do, **action)

    @rule(place=PLACES, thickness=THICKNESSES)
    def correct_a_cell(self, place, thickness):
        key = self.keys[place % len(self.keys)]
        self.act("cell", row=key, name="thickness", value=thickness[0])
        self.rows[key][1] = thickness[1]

    @rule(place=PLACES, holes=st.lists(HOLES, min_size=1, max_size=3))
    def paste_a_column(self, place, holes):
        pasted = dict(zip(self.keys[place % len(self.keys) :], holes, strict=False))
        self.act("paste", row=next(iter(pasted)), name="hole", value="\n".join(h for h, _ in pasted.values()))
        for key, (_, size) in pasted.items():
            self.rows[key][2] = size

    @rule(thickness=THICKNESSES, hole=HOLES)
    def paste_a_row_with_its_headers(self, thickness, hole):
        key = min(0, *self.rows) - 1
        self.act("paste", value=f"hole\tthickness\tmaterial\tid\n{hole[0]}\t{thickness[0]}\tSPCC\tN{-key}\n")
        self.rows[key] = [f"N{-key}", thickness[1], hole[1]]

    @precondition(lambda self: len(self.keys) > 1)
    @rule(place=PLACES)
    def remove_a_row(self, place):
        key = self.keys[place % len(self.keys)]
        self.act("remove", row=key)
        self.rows[key] = None

    @rule(given=st.sampled_from([("shots", "5000"), ("length", "60"), ("length", ""), ("steel", "SKH51")]))
    def fill_the_blanks(self, given):
        self.act("set", name=given[0], value=given[1])

    @precondition(lambda self: self.has_file)
    @rule()
    def look_at_the_other_sheet(self):
        other = next(name for name in SHEETS if name != self.sheet)
        self.act("set", name="sheet", value=other)
        self.sheet = other

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        self.bench.held, html, self.sheet, self.sheets = self.past.pop()
        assert self.bench.act("show").html == html

    @rule(units=st.sampled_from(["inch", "kgf"]))
    def go_to_other_units_and_back(self, units):
        before = answers(self.bench)
        for each in (units, "auto"):
            self.bench.query["units"] = each
            assert answers(self.bench.act("show")) == before

    @rule(kind=st.sampled_from(["xlsx", "csv", "annotated"]))
    def save_and_reopen(self, kind):
        reopened = Bench(self.bench.web, "list", units="auto")
        if kind == "annotated":
            if min(self.keys) < 0:
                return
            reopened.held = self.bench.held  # the form's values are in no cell of the user's own workbook
        reopened.act("open", self.bench.file(kind), name="saved.csv" if kind == "csv" else "saved.xlsx")
        assert reopened.held["work"]["kind"] == "batch"
        assert answers(reopened) == answers(self.bench)

    @invariant()
    def holds_every_row(self):
        assert [list(row[:3]) for row in answers(self.bench)] == [self.rows[key] for key in self.keys]


@pytest.mark.parametrize("has_file", [False, True], ids=["typed", "workbook"])
def test_no_action_loses_or_changes_other_work(web, has_file):
    how = settings(
        max_examples=6,
        stateful_step_count=12,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: ListActions(web, has_file), settings=how)
