"""The library's typed keywords agree with the table of fields, the commands' flags and the reference page."""

import inspect
import re
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
import typer

import advisor
from advisor.cli.main import build_app
from advisor.model.fields import DIE_FIELDS, FIELDS, JOB_FIELDS, LIST_FIELDS
from advisor.model.job import DieFields, JobFields, ListFields

ROOT = Path(__file__).parents[2]
FUNCTIONS = [name for name in advisor.__all__ if name.islower()]
# These choose what is printed, or write a file that only a command does.
COMMAND_ONLY = {"json", "report", "log", "annotate", "calc_sheets", "order_csv", "dxf_out"}


def keywords_of(function):
    (keywords,) = get_args(get_type_hints(function)["fields"])
    named = inspect.signature(function).parameters.values()
    return {*get_type_hints(keywords), *(each.name for each in named if each.kind == each.KEYWORD_ONLY)}


def test_the_keywords_are_the_table_of_fields():
    for keywords, names in ((JobFields, JOB_FIELDS), (ListFields, LIST_FIELDS), (DieFields, DIE_FIELDS)):
        assert set(get_type_hints(keywords)) == set(names)
    for name, hint in get_type_hints(JobFields).items():
        needed = {"yes_no": bool, "text": str, "choice": str}.get(FIELDS[name].kind, float)
        assert {needed, str, type(None)} <= set(get_args(hint)), name


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"select_many"}))
def test_a_function_takes_the_flags_of_its_command(name):
    word = {"check_order": "order", "design_die": "die"}.get(name, name)
    command = typer.main.get_command(build_app([word])).commands[word]
    flags = {each.name for each in command.params if each.param_type_name == "option"} - COMMAND_ONLY
    assert keywords_of(getattr(advisor, name)) == {"columns" if flag == "column" else flag for flag in flags}


def test_the_reference_gives_each_argument_its_unit():
    functions, arguments = (ROOT / "docs/library.md").read_text(encoding="utf-8").split("## Arguments")
    assert set(re.findall(r"`(\w+)\(", functions)) == set(FUNCTIONS)
    unit = {
        name: heading
        for heading, names in re.findall(r"^\| (.+?) \| (.+) \|$", arguments, re.MULTILINE)
        for name in re.findall(r"(?:^|[,;] )`(\w+)`", names)
    }
    taken = set()
    for function in (getattr(advisor, name) for name in FUNCTIONS):
        taken |= keywords_of(function) | set(inspect.signature(function).parameters) - {"fields"}
    assert set(unit) == taken
    expected = {"length": "mm", "gap": "mm", "stress": "MPa", "count": ("shots", "pieces"), "yes_no": "True"}
    for field in FIELDS.values():
        assert unit[field.name].startswith(expected.get(field.kind, ("text", "a factor"))), field.name
