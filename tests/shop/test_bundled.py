import csv

import pytest

from advisor import bundled_tables as bundled
from advisor.language.errors import InputError
from advisor.resources import bundled_root

TABLES = sorted(path for folder in ("data", "catalog") for path in (bundled_root() / folder).glob("*.csv"))


@pytest.mark.parametrize("path", TABLES, ids=lambda path: path.name)
def test_every_row_names_its_source(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert rows
    assert all(row["source"] and None not in row for row in rows)


@pytest.mark.parametrize(
    ("line", "column"), [("b,1,", "source"), ("b,-1,x", "value"), ("b,one,x", "value"), ("a,2,x", "name")]
)
def test_a_damaged_table_is_refused_with_its_row(line, column, tmp_path, monkeypatch):
    (tmp_path / "table.csv").write_text(f"name,value,source\na,1,x\n{line}\n")
    monkeypatch.setattr(bundled, "bundled_root", lambda: tmp_path)
    with pytest.raises(InputError, match=f"row 3, column {column}"):
        bundled.load_table("table.csv", numbers=["value"], key=["name"])
