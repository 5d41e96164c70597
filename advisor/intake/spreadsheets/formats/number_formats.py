"""What a cell shows only through its number format: a unit, a sign such as Ø, or a fraction."""

import math
import re
import unicodedata

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from advisor.intake.spreadsheets.grid import Suffix

PERCENT, _FRACTION = Suffix("%", 100), Suffix("", fraction=True)
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|[\\!](?P<escaped>.)|\[(?P<test>[<>=]+)(?P<bound>-?\d+(?:\.\d+)?)\]'
    r"|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(?P<end>;)"
    r"|(?P<digits>(?i:general|g/標準)|\.?[0#?][0-9#?.,/]*(?:[Ee][+-][0#]+)?|[,/][0-9#?,]*(?<!/))|(?P<bare>.)"
)
_SHOWN_NUMBER = re.compile(r"(?:\d+ +)?\d+ */ *\d+|[.,]?\d+(?:[.,'\xa0\u202f ]\d+)*(?:E[+-]\d+)?\.?")


def built_in_suffixes() -> dict[int, Suffix | None]:
    """By number, of the formats that a workbook uses without spelling them out."""
    return {number: suffix_of(code) for number, code in BUILTIN_FORMATS.items() if not is_date_format(code)}


def suffix_of(code: str) -> Suffix | None:
    r"""
    >>> suffix_of("0.0%").text, suffix_of('"t"0.000\\"')[:3], suffix_of('#,##0,"k"')
    ('%', ('"', 1, 't'), None)
    """
    sections: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code):
        if token["end"]:
            sections.append([])
        else:
            sections[-1].append(token)
    return _first_that_applies(sections[:3])


def _first_that_applies(sections: list[list[re.Match[str]]]) -> Suffix | None:
    """Later sections are for negatives and zero, unless the first has a condition such as [<1]."""
    if not sections:
        return None
    own = _section(sections[0])
    condition = next((token for token in sections[0] if token["test"]), None)
    if condition is None:
        return own
    otherwise = _first_that_applies(sections[1:])
    if own is None and otherwise is None:
        return None
    return (own or Suffix(""))._replace(
        condition=(condition["test"], float(condition["bound"])), otherwise=otherwise
    )


def _section(tokens: list[re.Match[str]]) -> Suffix | None:
    def literal(part: list[re.Match[str]]) -> str:
        return "".join(t["quoted"] or t["escaped"] or t["currency"] or t["bare"] or "" for t in part)

    places = [index for index, token in enumerate(tokens) if token["digits"]]
    bare = "".join(token["bare"] or "" for token in tokens)
    if not places:
        return None
    if "%" in bare:
        return PERCENT
    digits = "".join(tokens[index]["digits"] for index in places)
    # A closing comma, or a mark among the digits as in 0"."0000"万", shows a whole stored number scaled down.
    if digits.endswith(",") or literal(tokens[places[0] : places[-1]]).strip(" ,'"):
        return None
    return _around(literal(tokens[: places[0]]), literal(tokens[places[-1] + 1 :]), "/" in digits)


def _around(before: str, after: str, fraction: bool) -> Suffix | None:
    """Currency signs and an accountant's brackets say nothing about a size or a count."""
    if all(unicodedata.category(sign) in ("Sc", "Zs") or sign in "()-.,\\" for sign in before + after):
        return _FRACTION if fraction else None
    return Suffix(after.strip(), prefix=before.strip(), fraction=fraction)


def suffix_shown(shown: str, value: float) -> Suffix | None:
    """The same from the text that a cell shows, which ods stores beside the number.

    >>> suffix_shown("200k", 200).text, suffix_shown("200k", 200_000)
    ('k', None)
    """
    if not shown.strip("-0123456789.,"):
        return None
    for found in _SHOWN_NUMBER.finditer(shown[:100]):
        before, after = shown[: found.start()].replace("-", "", value < 0), shown[found.end() :]
        if "/" in found[0] or _rounds_to(abs(value), found[0]):
            # A whole number leaves blank the room for its fraction.
            return _around(before, after, "/" in found[0] or after.startswith("   "))
    return None


def _rounds_to(value: float, text: str) -> bool:
    digits, _, exponent = text.rstrip(".").partition("E")
    groups = re.split(r"\D", digits)
    # The last mark may be decimal or may group thousands.
    for decimals in {0, len(groups[-1]) * (len(groups) > 1)}:
        step = float(f"1e{int(exponent or 0) - decimals}")
        if math.isclose(int("".join(groups)) * step, value, abs_tol=step * 0.501):
            return True
    return False
