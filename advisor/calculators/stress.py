"""Principal stresses, from a state of plane stress or from the loads on a round bar."""

import math

from advisor.calculators.mechanics import shafts, stress
from advisor.calculators.mechanics.working import Solution, Working
from advisor.language.errors import InputError
from advisor.language.voice import Message

_STATE = ("sx", "sy", "txy")
_LOADS = ("axial", "moment", "torque")
FIELDS = (*_STATE, "diameter", *_LOADS)
_STRESSES = ("s1", "s2", "max_shear", "absolute_shear", "von_mises", "mean")


def solve(w: Working) -> Solution:
    of_bar = [name for name in ("diameter", *_LOADS) if w.has(name)]
    if of_bar and any(map(w.has, _STATE)):
        raise InputError("calc.state_and_bar").at(None, of_bar[0])
    if not w.given:
        raise InputError("calc.stress_needs_values").at(None, "sx")
    if of_bar:
        _find_bar_state(w)
    else:
        _zero_the_rest(w, _STATE)
    _find_principals(w)
    record = {f"{name}_mpa": w[name] for name in (*_STATE, *_STRESSES)} | {"angle_deg": w["angle"]}
    headline = Message("calc.principals", s1=w["s1"], s2=w["s2"])
    return Solution(w, headline, ["s1", "s2", "angle", "second_angle", *_STRESSES[2:]], record)


def _zero_the_rest(w: Working, names: tuple[str, ...]) -> None:
    if lacking := w.lacking(*names):
        w.assumed.append(Message("calc.assumed_zero", fields=lacking))
    for name in names:
        w.assume(name, 0.0)


def _find_bar_state(w: Working) -> None:
    """On the side where bending adds to the axial stress, which has the greater shear and von Mises."""
    if not w.has("diameter"):
        raise InputError("calc.bar_needs_diameter").at(None, "diameter")
    if not any(map(w.has, _LOADS)):
        raise InputError("calc.bar_needs_load").at(None, "moment")
    _zero_the_rest(w, _LOADS)
    d = w["diameter"]
    axial = w.find("axial_stress", "4 × {axial} / (π × {diameter}²)", stress.axial_stress(w["axial"], d))
    bending = stress.bending_stress(abs(w["moment"]), d)
    w.find("bending_stress", "32 × |{moment}| / (π × {diameter}³)", bending)
    sides = [("+", axial + bending), ("−", axial - bending)]
    for name, (sign, value) in zip(("sx", "other_side"), sides[:: -1 if axial < 0 else 1], strict=True):
        w.find(name, f"{{axial_stress}} {sign} {{bending_stress}}", value)
    twisting = shafts.shear_stress(w["torque"], d, shafts.polar_moment(d, 0))
    w.find("txy", "16 × {torque} / (π × {diameter}³)", twisting)
    w.assume("sy", 0.0)
    if w["moment"]:
        other = stress.mohr_circle(w["other_side"], 0, w["txy"])
        key = "calc.compressed_side" if axial < 0 else "calc.stretched_side"
        w.notes.append(Message(key, s1=float(other.s1), s2=float(other.s2)))
    w.notes.append(Message("calc.bar_basis"))


def _find_principals(w: Working) -> None:
    circle = stress.mohr_circle(w["sx"], w["sy"], w["txy"])
    w.find("mean", "({sx} + {sy}) / 2", circle.centre)
    w.find("max_shear", "√((({sx} − {sy}) / 2)² + {txy}²)", circle.radius)
    s1, s2 = w.find("s1", "{mean} + {max_shear}", circle.s1), w.find("s2", "{mean} − {max_shear}", circle.s2)
    w.find("angle", "atan2(2 × {txy}; {sx} − {sy}) / 2", circle.angle)
    w.find("second_angle", "{angle} + 90", circle.angle + 90)
    absolute = w.find("absolute_shear", "(max({s1}; 0) − min({s2}; 0)) / 2", stress.absolute_shear(s1, s2))
    w.find("von_mises", "√({s1}² − {s1} × {s2} + {s2}²)", stress.von_mises(s1, s2))
    if not math.isclose(absolute, w["max_shear"]):
        w.notes.append(Message("calc.out_of_plane", shear=absolute))
    w.notes.append(Message("calc.signs" if w["max_shear"] else "calc.no_direction"))
