"""Two-row headers whose upper row says whose Material or Length a column is."""

from advisor.intake.spreadsheets.headers.vocabulary import (
    Vocabulary,
    fold,
    groups,
    split_affix,
    split_brackets,
    words,
)


def grouped(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> dict[int, str]:
    """The lower headers that need their group, as "Hole Length", by column. A group runs on to the right."""
    if any(character.isdigit() for text in upper for character in split_brackets(text)[0]):
        return {}
    owners = [groups().get(fold(split_brackets(text)[0])) for text in upper]
    fields = [match.field if (match := vocabulary.match(text)) else None for text in lower]
    several = sum(map(bool, owners)) > 1
    found: dict[int, str] = {}
    owner, title = None, ""
    for column, (text, name) in enumerate(zip(lower, fields, strict=True)):
        if column < len(upper) and upper[column]:
            owner, title = owners[column], split_brackets(upper[column])[0]
        if owner is None or not _is_generic(text):
            continue
        # A lone "Punch" or "Die" may be a title.
        sure = several or fields.count(name) > 1
        if (
            (name == "length" and (owner == "hole" or (sure and owner != "punch")))
            or (name == "hole" and owner == "hole")
            or (sure and name is not None and (owner == "die" or (owner, name) == ("punch", "material")))
        ):
            found[column] = f"{title} {text}"
    return found


def _is_generic(text: str) -> bool:
    name = split_brackets(text)[0]
    return any(fold(each) in words("generic") for each in (name, *(rest for rest, _ in split_affix(name))))
