"""Mend the faults in a DXF's text that cannot have touched a cut line. Any other fault is damage.

The text is pairs of lines: a group code, which says what kind of value follows, and the value.
"""

import re

from ezdxf.lldxf.types import tag_type

from advisor.language.errors import InputError

_CODE = re.compile(r"\s*-?[0-9]{1,4}\s*")
_TEXT_CODES = {1, 3, 304, 999, 1000}
_SECTIONS_WITH_LINES = {"TABLES", "BLOCKS", "ENTITIES"}
_RECORDS_WITHOUT_LINES = {"VPORT", "VIEW", "UCS", "STYLE", "VIEWPORT", "TEXT", "MTEXT", "HATCH", "POINT"}
_NOT_IN_NAMES = re.compile(r'[<>/":;?*=`]')
_DECIMAL_COMMA = re.compile(r"\s*[-+]?\d*,\d+(?:[eE][-+]?\d+)?\s*")
_THOUSANDS = re.compile(r"\s*[-+]?[1-9]\d{0,2},\d{3}\s*")


def mended(text: str) -> tuple[str, list[int]]:
    """The text without its blemishes, and the numbers of the lines that had one."""
    lines = text.rstrip().split("\n")
    commas = any(_DECIMAL_COMMA.fullmatch(line) and not _THOUSANDS.fullmatch(line) for line in lines)
    tags: list[tuple[int, str]] = []
    blemishes: list[int] = []
    section = record = ""
    has_entities = False
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if not _CODE.fullmatch(line):
            if line.strip() and not _runs_on(tags):
                raise InputError("drawing.damaged_line", line=number, value=line)
            blemishes.append(number)
            continue
        code, (number, value) = int(line), next(numbered, (number, ""))
        if code == 0:
            # DOS ends a file with Ctrl-Z.
            record = value = value.strip("\x00\x1a \t")
            blemishes += [number] if record == "EOF" != lines[number - 1] else []
        elif code == 2 and tags[-1:] == [(0, "SECTION")]:
            section = value = value.strip()
            has_entities |= section == "ENTITIES"
        elif code == 5 and not value.strip("0 "):
            # A handle that is left out is made up again.
            blemishes.append(number)
            continue
        elif (code == 8 or (code, record) == (2, "LAYER")) and _NOT_IN_NAMES.search(value):
            value = _NOT_IN_NAMES.sub("_", value)
            blemishes.append(number)
        elif tag_type(code) is not str and not _is_number(value):
            if commas and _DECIMAL_COMMA.fullmatch(value):
                value = value.replace(",", ".")
            elif section not in _SECTIONS_WITH_LINES or record in _RECORDS_WITHOUT_LINES:
                value = "0"
            else:
                raise InputError("drawing.damaged_line", line=number, value=value)
            blemishes.append(number)
        if code in (0, 9) and tags and tags[-1][0] == 9:
            # A header variable with no value.
            tags.pop()
            blemishes.append(number)
        tags.append((code, value))
        if record == "EOF":
            break
    if record == "ENDSEC" and has_entities:
        tags.append((0, "EOF"))
        blemishes.append(len(lines))
    return "".join(f"{code}\n{value}\n" for code, value in tags), blemishes


def _runs_on(tags: list[tuple[int, str]]) -> bool:
    """Whether a stray line continues a note. After a "0" it is an entity's name, one line out of step."""
    return bool(tags) and tags[-1][0] in _TEXT_CODES and tags[-1][1].strip() != "0"


def _is_number(value: str) -> bool:
    try:
        float(value)
    except ValueError:
        return False
    return True
