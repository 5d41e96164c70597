"""Units that a cell shows only through its number format."""

import re

from advisor.intake.sheets.grid import Suffix

PERCENT = Suffix("%", 100)
BUILT_IN = {9: PERCENT, 10: PERCENT}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_UNITS = re.compile(r'(?i)%|"|”|″|in\.?|inch|mm|ga\.?|thou|ksi|psi|mpa|(?:n|kgf)/mm[2²]|万|k')


def suffix_of(code: str) -> Suffix | None:
    r"""
    >>> suffix_of("0.0%"), suffix_of('0.000\\"'), suffix_of('#,##0,"k"')
    (Suffix(text='%', scale=100), Suffix(text='"', scale=1), None)
    """
    code = code.split(";")[0]
    digits = _LITERAL.sub("", code).strip()
    if "%" in digits:
        return PERCENT
    text = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(code)).strip()
    # A closing comma divides what is shown by 1,000, and then the stored number is already whole.
    return Suffix(text) if _UNITS.fullmatch(text) and not digits.endswith(",") else None
