"""What a hole's callout says beyond the size that is pierced."""

import re

from advisor.intake.table import Cell
from advisor.intake.values.holes import shape_words
from advisor.intake.values.lengths import LENGTH_UNITS

_THROUGH = re.compile(
    r"(?i)(?:through|thru)(?:\s+all)?|durch(?:\s+alles|gang|gehend)?|貫通|贯穿|通孔|ทะลุตลอด|通し|キリ|ทะลุ"
)
_RECESS = re.compile(
    r"(?i)[⌴⌵]|<hole-(?:spot|sink)>|\b(?:c'?-?(?:bore|sink)|csk|counter ?(?:bore|sink)|spot ?face)"
    r"|深?(?:ザグリ|座ぐり|座グリ)|皿"
)
_THREAD = re.compile(r"(?i)(?<![a-z])M ?\d|\d ?UN[CFE]|\bNPT|\bTAP\b|タップ")
_REMARK = re.compile(r"[(（]([^\d()（）]+)[)）]")
_TOLERANCE = re.compile(r"\s*\(?(?:[±+]|(?:JS|[C-H])\d|0 ?/|-0)")
_COUNT = re.compile(r"(?i)(?<=[\s,(])(\d{1,4}) ?(?:x|plcs?\.?|places|pcs|off|holes|[箇ヶケか个]所|รู)\)?$")
# Where a callout's size ends and its words begin.
CALLOUT_WORDS = re.compile("|".join(each.pattern.removeprefix("(?i)") for each in (_THROUGH, _RECESS)), re.I)


def pierced_part(cell: Cell) -> Cell:
    """A callout without the counterbore, countersink, thread or finish that is made after piercing.

    >>> pierced_part("Ø3.4 THRU ⌵ Ø6.3 X 90°"), pierced_part("Ø5 THRU (JIG GRIND)"), pierced_part("Ø5 ↧ 0.5")
    ('Ø3.4 THRU', 'Ø5 THRU', 'Ø5 ↧ 0.5')
    """
    if not isinstance(cell, str) or not (first := CALLOUT_WORDS.search(cell)):
        return cell
    if _THROUGH.match(first[0]):
        end = first.end()
        later = [_RECESS.search(cell, end), _THREAD.search(cell, end), _remark(cell, end)]
        if not (start := min((each.start() for each in later if each), default=0)):
            return cell
        # In "6.6キリ 11深ザグリ" the figure between is the counterbore's.
        if _TOLERANCE.match(cell, end) or not (later[0] or later[1]):
            end = start
    elif _THROUGH.search(cell) or not (end := first.start()):
        return cell
    count = _COUNT.search(cell, end)
    return cell[:end].strip(" ,;\r\n") + (f" ({count[1]}x)" if count else "")


def _remark(text: str, start: int) -> re.Match[str] | None:
    """Words in brackets at the end, unless they give the hole's shape or unit."""
    found = _REMARK.search(text, start)
    if not found or not (found.end() == len(text) or _COUNT.search(text, found.end())):
        return None
    words = found[1].lower().strip(" .")
    is_read = words == "typ" or shape_words()[0].search(words) or words in LENGTH_UNITS
    return None if is_read or re.search(r"hex|key|blind|inch", words) else found
