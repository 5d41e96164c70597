"""Each surface names a setting in its own way, and refuses in its own way."""

import re
from string import Formatter

import pandas as pd
import pytest
from fastapi.testclient import TestClient

import advisor
from advisor.language.flags import with_flags_for
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.voice import Voice
from advisor.resources import bundled_root
from advisor.web.app import create_app
from advisor.workflows.setup import Setup


@pytest.mark.parametrize("surface", ["library", "page"])
@pytest.mark.parametrize("language", LANGUAGES)
def test_no_label_keeps_a_flag_or_loses_a_field(surface, language):
    def fields(text):
        return {name for _, name, _, _ in Formatter().parse(text)} - {None}

    for path in (bundled_root() / "reports" / "labels" / "en").glob("*.toml"):
        for text in area_labels(language, path.stem).values():
            if "--" in text:
                written = with_flags_for(surface, language, text)
                assert not re.search(r"--[a-z{]", written)
                assert fields(written) == fields(text)


@pytest.mark.parametrize(
    ("surface", "named"),
    [
        ("command", 'pass --column shots="--units".'),
        ("library", 'pass columns={"shots": "--units"}.'),
        ("page", 'use “Columns”: Shots="--units".'),
    ],
)
def test_the_users_own_text_is_left_alone(surface, named):
    assert Voice(surface=surface)("sheets.possible_column", header="--units", field="shots").endswith(named)


def test_the_library_names_keywords():
    with pytest.raises(advisor.InputError, match=r"or pass units=\.$"):
        advisor.select(shear=40, thickness=1, hole=5)
    with pytest.raises(advisor.InputError, match=r'columns=\{"thickness": "…"\}.* with thickness=\.$'):
        advisor.select_many(pd.DataFrame({"hole": [5]}), material="SPCC")
    notes = advisor.select(material="SPCC", thickness=0.04, hole=0.25).notes
    assert any('units="inch"' in note.text for note in notes)


def test_the_page_names_controls():
    web = TestClient(create_app(Setup()), base_url="http://127.0.0.1")
    refused = web.post("/view/batch?material=SPCC", content=b"hole\n5\n").json()
    assert refused["error"].endswith("for every row with “Thickness”.")
    assert "“Units”: inch" in web.get("/view/select?material=SPCC&thickness=0.04&hole=0.25").text


@pytest.mark.parametrize("call", ["select --thikness 1", "select --lang xx", "check", "selct", "calc"])
def test_a_usage_error_is_refused_in_json(punch, call):
    ran = punch(*call.split(), "--json")
    assert ran.status == 2
    assert ran.json == {"status": "invalid", "error": ran.err.strip()}
