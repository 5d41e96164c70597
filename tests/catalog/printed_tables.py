"""The printed size tables and a reader of part numbers, typed apart from the product and its data files."""

import math
import re


def tens(first, last):
    return set(range(first, last + 1, 10))


# D: (least round P, least W, B of tips S, L and X)
STANDARD = {
    3: (1, 0.7, 8, 13, 19),
    4: (1, 1, 8, 13, 19),
    5: (2, 1.2, 8, 13, 25),
    6: (2, 1.5, 8, 13, 25),
    8: (3, 2, 13, 19, 30),
    10: (3, 2.5, 13, 19, 30),
    13: (6, 3, 13, 19, 30),
    16: (10, 4, 19, 25, 40),
    20: (13, 5, 19, 25, 40),
    25: (18, 6, 19, 25, 40),
}
LARGE = {32: (20, 7, 19, 25), 38: (28, None, 19, 25), 45: (35, None, 19, 25)}
SHORT = {3: (1, 1), 4: (2, 1.2), 5: (2, 1.2), 6: (2.5, 1.5), 8: (5, 2), 10: (7, 2.5)}
STEELS = {"SP": "SKD11", "SH": "SKH51", "PH": "HAP40", "AP": "SKH51", "APH": "HAP40", "S-SP": "SKD11"}
STEELS |= {"SS": "SKD11", "SSH": "SKH51", "SSP": "HAP40", "ELP": "SKD11"}
COATED = {("H", "AP"), ("H", "APH"), ("T", "APH")}
LONGEST_BC = {
    "round": [(0.5, 10), (0.8, 13), (1, 20), (2, 35), (4, 45), (5, 50), (6, 60)],
    "shaped": [(0.8, 8), (1.5, 13), (2, 19), (3.5, 25), (5, 30)],
}
HAIR = 1e-6


def printed_row(family, tip, d):
    """(least P, largest P, least W, K max, B, lengths, head), or None where nothing is printed."""
    at = "SLX".index(tip)
    if family in ("SP", "SH", "PH") and d in STANDARD:
        p, w, *b = STANDARD[d]
        first = [40, 60 if d >= 16 else 50, 70 if d >= 16 else 60 if d >= 5 else 50][at]
        lengths = tens(first, 80 if d <= 6 else 100)
        return (
            p,
            d - 0.01,
            None if tip == "X" or d == 3 else w,
            d - 0.03,
            b[at],
            lengths,
            5 if d == 3 else d + 3,
        )
    if tip == "X":
        return None
    if family in ("AP", "APH") and d in STANDARD and d >= 5:
        p, w, *b = STANDARD[d]
        lengths = tens([50, 70 if d >= 16 else 60][at], 80 if d <= 6 else 100)
        return p, d - 0.01, w, d - 0.03, b[at], lengths, d + 5
    if family == "S-SP" and d in STANDARD | LARGE:
        p, w, *b = (STANDARD | LARGE)[d]
        lengths = {90, 100} if d <= 6 else {110, 120} if d == 8 else tens(110 if d <= 25 else 130, 150)
        return p, d - 0.01, None if d == 3 else w, d - 0.03, b[at], lengths, 5 if d == 3 else d + 3
    if family in ("SS", "SSH", "SSP") and d in SHORT:
        p, w = SHORT[d]
        lengths = [{25, 30, 35}, {30, 35, 40}][at]
        return p, d - 0.01, None if d == 3 else w, d - 0.05, [8, 13][at], lengths, 5 if d == 3 else d + 3
    if family == "ELP" and d in (10, 13, 16, 20, 25, 32):
        p, w, *b = (22, 7, 19, 25) if d == 32 else STANDARD[d]
        return p, d - 0.03, w, d - 0.1, b[at], {71, 74, 80, 90} | ({63} if tip == "S" else set()), d
    return None


def across_corners(letter, p, w, r):
    return {"D": math.hypot(p, w), "R": math.hypot(p - 2 * r, w - 2 * r) + 2 * r}.get(letter, p)


SIZE = r"(\d+(?:\.\d+)?)"
PUNCH = re.compile(
    rf"(?:([HT])-)?({'|'.join(STEELS)})([ADREG])([SLX])(\d+)-(LC)?{SIZE}"
    rf"-P(C)?(\d+\.\d\d)(?:-W(C)?(\d+\.\d\d))?(?:-R(\d+\.\d\d))?(?:-BC{SIZE})?"
)


def printed_punch(number):
    """(steel, tip length, head) of a number that the tables list, else None."""
    if not (found := PUNCH.fullmatch(number)):
        return None
    coat, family, letter, tip, d, lc, length, pc, p, wc, w, r, bc = found.groups()
    row, shaped = printed_row(family, tip, int(d)), letter != "A"
    if (
        row is None
        or (coat and (coat, family) not in COATED)
        or (bool(w), bool(r)) != (shaped, letter == "R")
    ):
        return None
    least_p, most_p, least_w, k_max, b, lengths, head = row
    length, p, w, r = float(length), float(p), float(w or p), float(r or 0)
    least = least_w if shaped else least_p
    if least is None or ((pc or wc) and tip == "X"):
        return None
    under_range = max(least / 2, 0.8 if shaped else 0)
    holds = [p >= (under_range if pc else least), not shaped or w >= (under_range if wc else least)]
    holds.append(across_corners(letter, p, w, r) <= (k_max if shaped else most_p) + HAIR)
    holds.append(p > w if letter in "EG" else p >= w)
    holds.append(letter != "R" or 0.2 <= r <= w / 2)
    holds.append(length < max(lengths) if lc else length in lengths)
    if bc:
        b = float(bc)
        holds.append(
            any(w >= side and 2 <= b <= most for side, most in LONGEST_BC["shaped" if shaped else "round"])
        )
    if bc or lc:
        holds.append(length >= b + (30 if shaped else 25) - HAIR)
    return (STEELS[family], b, head) if all(holds) else None


# D: (least round P, largest P and K max, least W)
BUTTONS = {3: (0.3, 0.7, None), 4: (0.5, 2, None), 5: (0.5, 2.5, None), 6: (1, 3, 1), 8: (1, 4, 1)}
BUTTONS |= {10: (2, 6, 1.2), 13: (3, 8, 1.5), 16: (5, 10, 2), 20: (7, 12, 3), 22: (8, 14, 3), 25: (10, 16, 3)}
BUTTONS |= {32: (15, 20, 4), 38: (19, 26, 5), 45: (25, 35, 6), 50: (33, 40, 7), 56: (38, 45, 8)}
BUTTON = re.compile(
    r"(?:(MHD|MSD|KSD)|([HSK])D([DREG]))(\d+)-(\d+)-P(\d+\.\d\d)(?:-W(\d+\.\d\d))?(?:-R(\d+\.\d\d))?"
)


def button_lengths(d):
    lengths = {16, 20, 22, 25, 28, 30, 32, 35, 40}
    lacking = {3: lengths - {16, 20}, 4: {32, 35, 40}, 5: {32, 35, 40}, 6: {40}, 32: {40}, 38: {28, 32, 40}}
    return lengths - lacking.get(d, {16, 28, 32, 40} if d >= 45 else set())


def printed_button(number):
    """(body, length, P) of a button die that the tables list, else None."""
    if not (found := BUTTON.fullmatch(number)):
        return None
    round_code, shaped_code, letter, d, length, p, w, r = found.groups()
    body = {"MHD": "headed", "H": "headed", "MSD": "straight", "S": "straight"}.get(
        round_code or shaped_code, "dowel"
    )
    d, length, p, w, r = int(d), int(length), float(p), float(w or p), float(r or 0)
    least_p, most, least_w = BUTTONS[d]
    least = least_w if letter else least_p
    holds = [least is not None and w >= least, across_corners(letter, p, w, r) <= most + HAIR]
    holds += [length in button_lengths(d), body == "headed" or length != 40, body != "dowel" or d >= 10]
    holds += [body == "headed" or not letter or d > 6, letter != "R" or 0.2 <= r <= w / 2]
    return (body, length, p) if all(holds) else None
