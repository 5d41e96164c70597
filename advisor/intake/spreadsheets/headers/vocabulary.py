"""What one header cell means, by the words of data/headers.csv and our own labels."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from advisor.intake.table import Layout
from advisor.language.labels import LANGUAGES, area_labels
from advisor.model.fields import EXACT_HEADERS
from advisor.resources import word_list

_LONGEST_HEADER = 120
_NOISE = re.compile(r"[\s_\-‐–—.,:;/\\?*'’()\[\]{}<>【】〔〕・※\u200b-\u200f\u2060\ufeff]+")
_SPELLINGS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "φ": "ø", "ϕ": "ø", "⌀": "ø", "∅": "ø"})
_BRACKET = re.compile(r"[(\[{<【〔]([^()\[\]{}<>【】〔〕]*)[)\]}>】〕]")
# Where one language ends and the next begins in a bilingual header.
_SEAM = re.compile(r"[/\n|]|(?<=[a-zA-Z.])\s*(?=[\u0e00-\u9fff])|(?<=[\u0e00-\u9fff])\s*(?=[a-zA-Z])")
_COUNTS = ("shots", "production", "wear_life")
_STRENGTHS = ("tensile", "shear")
# What a generic word means beneath a group, as "Material" does beneath "Punch".
_IN_GROUP = {("punch", "material"): "steel", ("hole", "hole"): "hole"}


class Match(NamedTuple):
    field: str
    unit: str | None = None
    # A loose word such as "No." or "Description", which gives way to a better one.
    loose: bool = False


def fold(text: str) -> str:
    """The text without case, width, spacing or punctuation.

    >>> fold("Ｈｏｌｅ_Dia."), fold("Hübe")
    ('holedia', 'huebe')
    """
    return _NOISE.sub("", unicodedata.normalize("NFKC", text).casefold().translate(_SPELLINGS))


def _listed(role: str) -> list[tuple[dict[str, str], str]]:
    rows = word_list("headers.csv")
    return [(row, word) for row in rows if row["role"] == role for word in row["words"].split("|")]


def listed(role: str) -> list[str]:
    """A role's words as they are written."""
    return [word for _, word in _listed(role)]


@cache
def words(role: str) -> frozenset[str]:
    return frozenset(fold(word) for _, word in _listed(role))


def names_role(header: str, *roles: str) -> bool:
    """Whether the header, in one language or two, is a word of these roles."""
    text = split_brackets(header[:_LONGEST_HEADER])[0]
    known = frozenset().union(*map(words, roles))
    parts = [key for part in _SEAM.split(text) if (key := fold(part))]
    return fold(text) in known or (bool(parts) and known.issuperset(parts))


@cache
def fields_of_role(role: str, kind: str = "") -> dict[str, str]:
    """Folded word → field, for the words of a role that apply to this kind of table."""
    return {
        fold(w): row["field"] for row, w in _listed(role) if not row["kind"] or kind in row["kind"].split()
    }


def field_of_role(header: str, role: str, kind: str = "") -> str | None:
    """The field that the header, in one language or two, names among the words of a role."""
    text, known = split_brackets(header[:_LONGEST_HEADER])[0], fields_of_role(role, kind)
    named = {known.get(key) for part in _SEAM.split(text) if (key := fold(part))}
    return known.get(fold(text)) or (named.pop() if len(named) == 1 else None)


@lru_cache(maxsize=1024)
def _phrases(text: str) -> frozenset[str]:
    """Every run of up to four whole Latin words."""
    parts = [fold(part) for part in re.findall(r"[a-zäöüß]+", unicodedata.normalize("NFKC", text).lower())]
    return frozenset("".join(parts[at : at + n]) for at in range(len(parts)) for n in range(1, 5))


def contains(text: str, word: str) -> bool:
    """Whether a folded word stands in the text. Asian words and German compounds run together."""
    text = text[:_LONGEST_HEADER]
    if word.isascii():
        return (len(word) > 1 and word in _phrases(text)) or (len(word) > 7 and word in fold(text))
    return (len(word) > 2 or word >= "\u3040") and word in fold(text)


def is_of_the_tool(header: str) -> bool:
    """As "Punch hardness" is."""
    return any(
        contains(header, word) for word, owner in fields_of_role("group").items() if owner in ("punch", "die")
    )


def doubt_about(name: str, text: str) -> str | None:
    """The role of a word that makes a count a rate, or a strength a minimum.

    >>> doubt_about("shots", "per day"), doubt_about("tensile", "MPa min"), doubt_about("shots", "万")
    ('period', 'least', None)
    """
    role = "period" if name in _COUNTS else "least" if name in _STRENGTHS else None
    if role == "period" and re.search(r"(?i)/\s*[hsdy]\b", text):
        return role
    return role if role and any(contains(text, word) for word in words(role)) else None


@cache
def _affixes() -> list[tuple[str, bool]]:
    """Units and qualifiers, longest first, and whether each may also open a header."""
    found = [(word, role == "qualifier") for role in ("unit", "qualifier") for _, word in _listed(role)]
    normal = [(unicodedata.normalize("NFKC", word).lower(), opens) for word, opens in found]
    return sorted(normal, key=lambda affix: -len(affix[0]))


def unit_in(cell: str) -> str | None:
    """The unit, if the cell holds nothing else.

    >>> unit_in("(mm)"), unit_in("SPCC")
    ('mm', None)
    """
    text = unicodedata.normalize("NFKC", cell).strip("()[]【】 ")
    rate = (
        len(text) < 16 and re.fullmatch(r"(?i)spm|(?:\D*/|1/|per )\D+", text) and doubt_about("shots", text)
    )
    return text if rate or fold(text) in words("unit") | words("qualifier") else None


def split_brackets(header: str) -> tuple[str, list[str]]:
    text = unicodedata.normalize("NFKC", header)
    return _BRACKET.sub(" ", text).strip(), [part.strip() for part in _BRACKET.findall(text) if part.strip()]


def split_affix(text: str) -> list[tuple[str, str]]:
    """Each way to read the text as a name and a unit: `thickness_mm`, `Thk, in`, `Total clearance`."""
    found = []
    text = text.rstrip(" :*")
    for affix, opens in _affixes():
        for ending in (affix, affix + ".", affix.replace("/", "_"), affix.replace(" ", "_")):
            if text.lower().endswith(ending) and (name := text[: -len(ending)]):
                # "Tin" is not t in inches.
                if len(name) > 2 or not (name.isascii() and name.isalpha()):
                    unit = text[-len(ending) :] if "_" not in ending else affix
                    found.append((re.sub(r"(?i)[ _]in[ _]$", "", name), unit))
                break
        if opens and text.lower().startswith(affix):
            found.append((text[len(affix) :], text[: len(affix)]))
    return found


@cache
def _result_labels() -> dict[str, str]:
    return {
        fold(split_brackets(text)[0]): name
        for language in LANGUAGES
        for name, text in area_labels(language, "result").items()
    }


def result_named(header: str) -> str | None:
    """Which of our own result columns has this header."""
    return _result_labels().get(fold(split_brackets(header[:_LONGEST_HEADER])[0]))


@cache
def _die_labels() -> frozenset[str]:
    return frozenset(text for language in LANGUAGES for text in area_labels(language, "die").values())


def is_own_label(header: str) -> bool:
    """Whether a die's workbook has this header, to the letter. Such a column is no slip of the user's."""
    return header in _die_labels()


def tells_of_corrections(header: str) -> bool:
    """Whether this heads the column in which an annotated copy says what its corrected cells held before."""
    return any(header == area_labels(language, "bench")["corrections"] for language in LANGUAGES)


class Vocabulary:
    """The words for the fields of one layout."""

    def __init__(self, layout: Layout) -> None:
        self.words: dict[str, Match] = {}
        self._symbols = {(row["field"], fold(word)) for row, word in _listed("symbol")}
        # Later entries win: general words, our labels, words for this kind of table, the field's own name.
        listed = [(row, word, role == "loose") for role in ("loose", "header") for row, word in _listed(role)]
        entries = [(word, row["field"], loose) for row, word, loose in listed if not row["kind"]]
        for language in LANGUAGES:
            entries += [(text, name, False) for name, text in area_labels(language, "field").items()]
        entries += [
            (word, row["field"], loose) for row, word, loose in listed if layout.kind in row["kind"].split()
        ]
        yielding = {(word, name) for word, name, loose in entries if loose}
        entries += [(name, name, (name, name) in yielding) for name in layout.fields]
        self._fillers = [
            (fold(word), row["field"].split())
            for row, word in _listed("filler")
            if not row["kind"] or layout.kind in row["kind"].split()
        ]
        for word, name, loose in entries:
            if name in layout.fields:
                self.words[fold(word)] = Match(name, loose=loose)
        self.match = lru_cache(maxsize=4096)(self._match)

    def _match(self, header: str) -> Match | None:
        if len(header) > _LONGEST_HEADER:
            return None
        if found := self.words.get(fold(header)):
            return found
        text, brackets = split_brackets(header)
        # "Length (min) (mm)" is another field than "Length (mm)".
        if brackets and (found := self.words.get(fold(text + brackets[0]))):
            brackets = brackets[1:]
        elif not (found := self._named(text)):
            for name, unit in split_affix(text):
                if found := self._named(name):
                    brackets.insert(0, unit)
                    break
            else:
                return None
        units = [part for part in brackets if not self._restates(part, found.field)]
        if doubt_about(found.field, " ".join(units)):
            return None
        if found.field in EXACT_HEADERS and not words("unit").issuperset(map(fold, units)):
            return None
        return found._replace(unit=" ".join(units) or None)

    def _named(self, text: str) -> Match | None:
        key = fold(text)
        if found := self.words.get(key):
            return found
        for name, symbol in self._symbols:
            found = self.words.get(key.removesuffix(symbol))
            if found and found.field == name and re.search(rf"(?i)(?<![a-z]){symbol}\W*$|[øφ⌀]", text):
                return found
        for filler, names in self._fillers:
            for rest in {key.removesuffix(filler), key.removeprefix(filler)} - {key}:
                if (found := self._with_symbol(rest)) and found.field in names:
                    return found
        for word, owner in fields_of_role("group").items():
            if key.startswith(word) and (rest := key.removeprefix(word)) in words("generic"):
                meant = _IN_GROUP.get((owner, self.words[rest].field)) if rest in self.words else None
                if meant and meant in self.words:
                    return Match(meant)
        parts = [self.words.get(key) for key in map(fold, _SEAM.split(text)) if key]
        if len(parts) > 1 and len({part and part.field for part in parts}) == 1:
            return parts[0]
        return None

    def _with_symbol(self, key: str) -> Match | None:
        meant = (
            found
            for name, symbol in self._symbols
            if len(symbol) > 1 and (found := self.words.get(key.removesuffix(symbol))) and found.field == name
        )
        return self.words.get(key) or next(meant, None)

    def _restates(self, bracket: str, name: str) -> bool:
        """Whether a bracket repeats the header, as in `板厚 (Thickness)`, or is a hint like (Y/N)."""
        key = fold(bracket)
        if key in words("unit"):
            return False
        if any(key == filler and name in names for filler, names in self._fillers):
            return True
        same = self.words.get(key)
        return key in words("hint") or (name, key) in self._symbols or bool(same and same.field == name)


@cache
def vocabulary_for(layout: Layout) -> Vocabulary:
    return Vocabulary(layout)
