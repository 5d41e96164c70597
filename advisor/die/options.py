"""What a die is asked for beyond its job fields. A project saves each option by its name here."""

from dataclasses import dataclass, fields

AUTO = "auto"


@dataclass(frozen=True)
class DieOptions:
    """In mm and N."""

    blank: bool = False
    press: float | None = None
    pitch: float | None = None
    springs: int | None = None
    spring_travel: float | None = None
    spring_deflection: float | None = None
    # Of the part on the strip, in degrees anticlockwise.
    turn: float = 0.0
    # The ids of holes. `pilots` may be (AUTO,) instead.
    pilots: tuple[str, ...] = ()
    together: tuple[tuple[str, ...], ...] = ()


DIE_OPTIONS = tuple(each.name for each in fields(DieOptions))
