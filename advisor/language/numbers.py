"""Figures as they are shown: no more digits than they deserve."""

import math


def significant(value: float, digits: int = 3) -> str:
    """Grouped, without an exponent, and never rounded left of the point.

    >>> significant(3.6312), significant(12345.6), significant(0.5)
    ('3.63', '12,346', '0.5')
    """
    if not math.isfinite(value) or abs(value) >= 1e15:
        return f"{value:.{digits}g}"
    places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return trimmed(value, min(max(places, 0), 12), grouped=True)


def trimmed(value: float, places: int = 3, *, grouped: bool = False) -> str:
    """At most `places` decimals, without trailing zeros.

    >>> trimmed(2.80), trimmed(50), trimmed(-0.0001)
    ('2.8', '50', '0')
    """
    text = f"{value:,.{places}f}" if grouped else f"{value:.{places}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def percent(share: float) -> str:
    """A whole percentage, except that neither an overload nor a narrow pass shows as 100 %.

    >>> percent(0.724), percent(1.0004), percent(0.9996)
    ('72 %', '100.1 %', '99.9 %')
    """
    if 0.995 <= share < 1 - 1e-9:
        return f"{math.floor(share * 1000) / 10:g} %"
    if 1 + 1e-9 < share < 1.01:
        return f"{math.ceil(share * 1000) / 10:g} %"
    return f"{share * 100:,.0f} %"


def exact(value: float) -> str:
    """To be read back as the same figure. Three decimals would look like thousands beside a decimal comma.

    >>> exact(11.1125), exact(3.175), exact(50.0)
    ('11.1125', '3.1750', '50')
    """
    text = trimmed(value, 6)
    return text + "0" * (len(text.partition(".")[2]) == 3)


def hole_text(shape: int, length: float, width: float, radius: float) -> str:
    """In mm, in a form that can be typed back in. Shape 0 is round, and only a rounded tip has a radius."""
    if not shape:
        return f"Ø{exact(length)}"
    return f"{exact(length)} × {exact(width)}" + (f" R{exact(radius)}" if radius else "")


def money(amount: float, currency: str | None) -> str:
    return f"{amount:,.2f} {currency or ''}".strip()
