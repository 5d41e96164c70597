"""Rows of a text file that have more cells than the header, so that values have slid sideways."""

import re

_SPLIT_NUMBER = re.compile(r"(?:^|,)[^,.]*\d,\d[^,.]*(?:,|$)")


def shifted_rows(rows: list[list[str]], width: int, separator: str) -> list[int]:
    """
    >>> shifted_rows([["P1", "1", "2", "2.8"], ["P2", "1.5", "3", ""]], 3, ",")
    [0]
    """
    long = [index for index, row in enumerate(rows) if len(row) > width]
    spilled = {index for index in long if "".join(rows[index][width:]).strip()}
    if separator != ",":
        return sorted(spilled)
    # A blank extra cell is either a trailing comma, or an empty last column pushed out by `1,2`.
    # It is a trailing comma if every row has it, and one of them has no number that could have been split.
    doubtful = {index for index in long if _SPLIT_NUMBER.search(",".join(rows[index]))}
    filled = [index for index, row in enumerate(rows) if any(row)] if doubtful else []
    habit = {len(rows[index]) for index in filled if index not in doubtful and index not in spilled}
    shortest = min((len(rows[index]) for index in filled), default=0)
    return sorted(spilled | {i for i in doubtful if len(rows[i]) > shortest or shortest not in habit})
