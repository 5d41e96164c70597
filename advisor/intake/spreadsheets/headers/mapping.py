"""Which column holds which field, and saying so."""

from dataclasses import dataclass, field
from operator import itemgetter

from advisor.intake.spreadsheets.headers.contents import Contents
from advisor.intake.spreadsheets.headers.header import LETTER, is_called, is_report
from advisor.intake.spreadsheets.headers.spelling import mentioned_field, misspelt_field
from advisor.intake.spreadsheets.headers.vocabulary import (
    Match,
    Vocabulary,
    contains,
    doubt_about,
    field_of_role,
    is_of_the_tool,
    is_own_label,
    names_role,
    result_named,
    split_affix,
    split_brackets,
    vocabulary_for,
    words,
)
from advisor.intake.table import Layout, ReadOptions, Signs, Table
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import plain
from advisor.model.fields import EXACT_HEADERS

# A second column for one of these may be the one that counts, as "Grade" is beside "Material: steel".
_WEIGHTY = ("material", "shots", "quantity")
# Without one of these, a punch that would fail may pass.
_DECIDING = ("material", "temper", "shear", "tensile", "thickness", "hole", "shape", "shots")


@dataclass
class Mapping:
    """Columns are indexes into the header row."""

    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, str | None] = field(default_factory=dict)
    carried: list[int] = field(default_factory=list)
    extras: dict[str, int] = field(default_factory=dict)
    notices: list[Message] = field(default_factory=list)


def check_options(layout: Layout, options: ReadOptions) -> None:
    for name in options.columns:
        if name not in layout.fields:
            raise InputError("sheets.unknown_field", field=name, fields=layout.fields)


def map_columns(
    texts: list[str],
    letters: list[str],
    layout: Layout,
    options: ReadOptions,
    contents: Contents,
) -> Mapping:
    vocabulary = vocabulary_for(layout)
    mapping = Mapping()
    for name, wanted in options.columns.items():
        if wanted.strip():
            index = _chosen_column(name, wanted.strip(), texts, letters)
            if index in mapping.columns.values():
                raise InputError("sheets.column_used_twice", header=texts[index])
            mapping.columns[name], mapping.units[name] = index, _unit_of(texts[index], name, layout)

    taken = _result_columns(texts, layout) | set(mapping.columns.values())
    claims: dict[str, dict[int, Match]] = {}
    for index, text in enumerate(texts):
        match = vocabulary.match(text) if text and index not in taken else None
        if match and match.field in layout.fields and match.field not in options.columns:
            claims.setdefault(match.field, {})[index] = match
    for name, signs in layout.signs.items():
        has_value = not options.given.isdisjoint((name, *signs.unless)) or claims.keys() & signs.unless
        if name not in options.columns and (name in claims or not has_value):
            free = [index for index in range(len(texts)) if index not in taken]
            found = _settle_by_cells(name, signs, claims, {i: texts[i] for i in free}, contents, layout)
            if found is not None:
                header = texts[found] or letters[found]
                mapping.notices.append(Doubt("sheets.known_by_cells", header=header, field=name))
    for name, claim in filter(itemgetter(1), claims.items()):
        firm = _preferred(name, claim, texts, layout)
        # An id is only a label, so either of "No." and "Item" will do.
        first, *others = (firm or list(claim))[: 1 if name == "id" else None]
        if others:
            raise InputError(
                "sheets.two_columns",
                field=name,
                first=texts[first],
                first_letter=letters[first],
                second=texts[others[0]],
                second_letter=letters[others[0]],
            )
        mapping.columns[name], mapping.units[name] = first, claim[first].unit
        if name in _WEIGHTY and not _is_own_report(texts):
            mapping.notices += [
                Doubt("sheets.passed_over", header=texts[index], field=name, used=texts[first])
                for index in claim
                if index != first
            ]

    mapping.columns = dict(sorted(mapping.columns.items(), key=lambda item: item[1]))
    taken |= set(mapping.columns.values())
    mapping.carried = [index for index in range(len(texts)) if index not in taken]
    if (at := mapping.columns.get("hole")) is not None and "hole" not in options.columns:
        # 1, 2 and 3 are more likely tags than sizes, if another column could give those.
        of_size = layout.signs.get("hole") if contents.numbers_rows(at) else None
        mapping.notices += [
            Doubt("sheets.passed_over", header=texts[index] or letters[index], field="hole", used=texts[at])
            for index in mapping.carried
            if of_size and contents.could_hold(index, of_size)
        ]
    absent = set(layout.fields) - mapping.columns.keys() - options.columns.keys() - {"id"} - EXACT_HEADERS
    for index in mapping.carried:
        if extra := field_of_role(texts[index], "extra", layout.kind):
            if extra != "level" or not _is_own_report(texts):  # Ours has the assemblies multiplied out.
                mapping.extras.setdefault(extra, index)
        elif (
            texts[index]
            and not is_own_label(texts[index])
            and (notice := _carried_notice(texts[index], vocabulary, absent))
        ):
            mapping.notices.append(notice)
    if "shots" in absent and "production" in mapping.columns:
        mapping.notices.append(
            Message("sheets.production_not_shots", header=texts[mapping.columns["production"]])
        )
    return mapping


def _settle_by_cells(
    name: str,
    signs: Signs,
    claims: dict[str, dict[int, Match]],
    headers: dict[int, str],
    contents: Contents,
    layout: Layout,
) -> int | None:
    """Headers decide among the columns whose cells could hold the field. If there is none, the cells do.

    Changes the claims, and returns the column if the user should check it.
    """
    claim, found = claims.get(name, {}), None
    able = {index: match for index, match in claim.items() if contents.could_hold(index, signs)}
    if not able:
        meant = {index for other, each in claims.items() if other != "id" for index in each}
        holding = [
            index
            for index, header in headers.items()
            if index not in meant
            and field_of_role(header, "extra", layout.kind) != "remarks"
            and not names_role(header, "footer")
            and (name == "part_number" or not is_of_the_tool(header))
            and contents.holds(index, signs)
        ]
        if len(holding) != 1:
            return None
        found = holding[0]
        able = {found: Match(name, _unit_of(headers[found], name, layout))}
        claims.get("id", {}).pop(found, None)
    # As a "HOLE" column of tags is, or a "Part No" column of the shop's own numbers.
    labels = [index for index, match in claim.items() if index not in able and not match.loose]
    if labels and not claims.get("id"):
        claims["id"] = {labels[0]: Match("id", loose=True)}
    claims[name] = able
    # 1, 2 and 3 may also be sizes.
    return min(able) if any(map(contents.numbers_rows, labels)) else found


def _preferred(name: str, claim: dict[int, Match], texts: list[str], layout: Layout) -> list[int]:
    """Of the columns that could hold a field, those with the best right to it."""
    firm = [index for index, match in claim.items() if not match.loose]
    if name != "quantity" or len(claim) == 1:
        return firm
    if _is_own_report(texts):  # Ours stands to the left of the user's.
        return [min(claim)]
    # Beside a count of holes, a job list's plain "Qty" is the number of parts to make.
    counts = [index for index in claim if names_role(texts[index], "hole_count")]
    plain = all(names_role(texts[index], "plain_quantity") for index in firm)
    return counts if counts and plain and layout.kind == "jobs" else firm


def _is_own_report(texts: list[str]) -> bool:
    """And not an annotated copy, where the user's columns come first."""
    return is_report(texts) and result_named(texts[1]) == "status"


def _carried_notice(text: str, vocabulary: Vocabulary, absent: set[str]) -> Message | None:
    if any(contains(text, word) for word in words("rate")):
        return doubt_notice("period", text, "shots") if "shots" in absent else None
    if names_role(text, "second_size") and "hole" in vocabulary.words:
        return Doubt("sheets.second_size", header=text)
    if names_role(text, "tolerance", "hole_tolerance", "unit_column"):
        return None
    mentioned = mentioned_field(text, vocabulary, absent)
    if mentioned and (doubt := doubt_about(mentioned, text)):
        return doubt_notice(doubt, text, mentioned)
    if near := misspelt_field(text, vocabulary, absent):
        raise InputError("sheets.misspelt_header", header=text, field=near)
    if mentioned:
        kind = Doubt if mentioned in _DECIDING else Message
        return kind("sheets.possible_column", header=text, field=mentioned)
    return Doubt("sheets.lost_header", header=text) if "??" in text or "\ufffd" in text else None


def doubt_notice(doubt: str, header: str, name: str) -> Message:
    if doubt == "period":
        return Message("sheets.rate_column", header=header, field=name)
    return Doubt("sheets.least_strength", header=header, field=name)


def _chosen_column(name: str, wanted: str, texts: list[str], letters: list[str]) -> int:
    if wanted.startswith("$") and wanted[1:] in letters:  # The letter, even where a header reads "D".
        return letters.index(wanted[1:])
    found = [index for index, text in enumerate(texts) if text == wanted]
    found = found or [index for index, text in enumerate(texts) if is_called(text, wanted)]
    if len(found) > 1:
        raise InputError(
            "sheets.header_twice", header=wanted, field=name, letters=[letters[i] for i in found]
        )
    if found:
        return found[0]
    if LETTER.fullmatch(wanted) and wanted in letters:
        return letters.index(wanted)
    raise InputError("sheets.no_such_column", header=wanted, field=name, headers=[t for t in texts if t][:30])


def _unit_of(header: str, name: str, layout: Layout) -> str | None:
    """The unit in a header that `--column` chose."""
    if (match := vocabulary_for(layout).match(header)) and match.field == name:
        return match.unit
    text, brackets = split_brackets(header)
    # The name is unknown here, so only a separator shows where it ends: "Margin" is not in inches.
    suffixes = [
        unit
        for rest, unit in split_affix(text)
        if text.startswith(rest)
        and not (unit[0].isascii() and text[-len(unit) - 1].isalpha() and rest.isascii())
    ]
    return " ".join(suffixes[:1] + brackets) or None


def _result_columns(texts: list[str], layout: Layout) -> set[int]:
    """The columns that we added, if this is our own report."""
    if not is_report(texts):
        return set()
    # Ours stand to the right of any column of the user's with the same header.
    last = {name: index for index, text in enumerate(texts) if (name := result_named(text))}
    if "part_number" in last and "part_number" in layout.fields:
        matches = map(vocabulary_for(layout).match, texts)
        if sum(bool(m and m.field == "part_number" and not m.loose) for m in matches) == 1:
            del last["part_number"]
    return set(last.values())


def describe_columns(table: Table) -> list[Message]:
    messages = [
        Message("sheets.column_read_in", letter=c.letter, header=c.header, field=name, unit=c.unit)
        if c.unit
        else Message("sheets.column_read", letter=c.letter, header=c.header, field=name)
        for name, c in table.columns.items()
    ]
    used = {notice.fields.get("letter") for notice in table.notices} | {"", *table.extras.values()}
    if headers := [column.header for column in table.carried if column.header and column.letter not in used]:
        messages.append(Message("sheets.columns_carried", headers=headers))
    if letters := [column.letter for column in table.carried if not column.header]:
        messages.append(Message("sheets.columns_unnamed", letters=letters))
    return messages


def is_obvious(reading: Message) -> bool:
    """Whether a column's header can mean nothing but what it was read as, or is only a remark's."""
    if reading.code == "columns_carried":
        return all(names_role(header, "footer") for header in reading.fields["headers"])
    if reading.code not in ("column_read", "column_read_in"):
        return False
    name, header = reading.fields["field"], reading.fields["header"]
    # With no kind of table, a word has only its general meaning: "Material" is not the steel.
    match = vocabulary_for(Layout((name,), (name,), kind="")).match(header)
    # A unit that comes from the row beneath, or from the values, is not to be seen in the header.
    shown = reading.fields.get("unit", "") in plain(header)
    return shown and match is not None and (name == "id" or not match.loose)
