"""No label is missing in any language, and none is left over."""

import ast
import re
import tomllib
from pathlib import Path
from string import Formatter

import pytest

from advisor.export.job_list.job_columns import choice_words
from advisor.intake.values.scalars import read_word
from advisor.language.voice import Message, Voice
from advisor.model.punches import Style
from advisor.model.shapes import Shape

ROOT = Path(__file__).parents[2]


def labels(language):
    files = (ROOT / "reports" / "labels" / language).glob("*.toml")
    return {
        f"{path.stem}.{name}": text
        for path in files
        for name, text in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


ENGLISH = labels("en")


def fields(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


@pytest.mark.parametrize("language", ["th", "ja"])
def test_every_label_is_translated_with_the_same_fields_and_flags(language):
    own = labels(language)
    assert own.keys() == ENGLISH.keys()
    for key, english in ENGLISH.items():
        assert fields(own[key]) == fields(english), key
        assert set(re.findall(r"--[a-z-]+[a-z]", own[key])) == set(re.findall(r"--[a-z-]+[a-z]", english)), (
            key
        )


@pytest.mark.parametrize(("language", "script"), [("th", "[ก-๙]"), ("ja", "[ぁ-ヿ一-鿿]")])
def test_no_sentence_is_left_in_english(language, script):
    wordy = [
        key
        for key, text in ENGLISH.items()
        if len(re.findall(r"\b[a-z]{3,}\b", re.sub(r"\{.*?\}", "", text))) > 3
    ]
    own = labels(language)
    assert [key for key in wordy if not re.search(script, own[key])] == []


# These never shorten in a sentence, as "tip" does in Thai, so every label must have them whole.
FIXED_TERMS = (
    "button die",
    "ejector",
    "clearance",
    "breakage life",
    "extrapolated",
    "unrated",
    "made to order",
)
GLOSSARY = {
    cells[1]: {"th": cells[2], "ja": cells[3]}
    for line in (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8").splitlines()
    if len(cells := re.split(r" ?\| ?", line)) > 4
}


@pytest.mark.parametrize("language", ["th", "ja"])
def test_the_labels_use_the_glossarys_terms(language):
    own = labels(language)
    prose = {key: re.sub(r"\{.*?\}|--[\w-]+", "", text).lower() for key, text in ENGLISH.items()}
    assert [
        term for term, row in list(GLOSSARY.items())[2:] if row[language] not in "".join(own.values())
    ] == []
    assert [
        (term, key)
        for term in FIXED_TERMS
        for key, text in prose.items()
        if term in text and GLOSSARY[term][language] not in own[key]
    ] == []


def calls_with_a_literal_key():
    for path in (ROOT / "advisor").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
                if name in ("Message", "InputError", "voice", "remark", "Doubt", "LostHole"):
                    yield node.args[0].value, {keyword.arg for keyword in node.keywords}


def test_every_key_in_the_source_has_a_label_whose_fields_it_fills():
    calls = list(calls_with_a_literal_key())
    assert len(calls) > 300
    for key, given in calls:
        assert key in ENGLISH
        assert None in given or {name for name, _ in fields(ENGLISH[key])} <= given, key


def test_a_message_is_said_in_the_users_units():
    message = Message("notes.backing_plate", demand=196.133, capacity=157)
    assert "20 kgf/mm², which is over 16 kgf/mm²" in Voice(units="kgf").say(message)


@pytest.mark.parametrize("language", ["en", "th", "ja"])
def test_the_choices_that_a_report_shows_read_back_as_themselves(language):
    for topic, codes in (("shape", Shape), ("style", Style)):
        read = [read_word(word, topic) for word in choice_words(topic, Voice(language))]
        assert read == [code.word for code in codes]
    assert [read_word(word, "temper") for word in choice_words("temper", Voice(language))] == ["soft", "hard"]
