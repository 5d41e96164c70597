"""What a die is asked for beyond its job fields. A project saves each option by its name here."""

from dataclasses import dataclass, fields


@dataclass(frozen=True)
class DieOptions:
    """In mm and N."""

    blank: bool = False
    press: float | None = None
    pitch: float | None = None
    springs: int | None = None
    spring_travel: float | None = None
    spring_deflection: float | None = None


DIE_OPTIONS = tuple(each.name for each in fields(DieOptions))
