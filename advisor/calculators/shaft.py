"""A shaft in torsion: whatever the given values determine.

A given shear stress or twist is a limit. Where both apply the stricter governs, and a shaft whose size and
load are both given is checked against them. Each formula is linear in what it is solved for, so it is
inverted by evaluating it at 1.
"""

import math

from advisor.calculators.mechanics import shafts
from advisor.calculators.mechanics.working import Solution, Working, calculator_rule, named
from advisor.language.errors import InputError
from advisor.language.voice import Message

FIELDS = (
    *("diameter", "bore", "length", "torque", "power", "rpm", "shear", "modulus", "twist"),
    *("bore_ratio", "peak"),
)
_KEYS = {
    **{"diameter": "diameter_mm", "bore": "bore_mm", "length": "length_mm", "torque": "torque_nmm"},
    **{"peak_torque": "peak_torque_nmm", "power": "power_w", "rpm": "rpm", "shear": "shear_mpa"},
    **{"twist": "twist_deg", "modulus": "modulus_mpa"},
}
_STIFFNESS = ("length", "modulus", "twist")
_RADIANS = "{twist} × π / 180"
_ROUNDING = 1e-9


def solve(w: Working) -> Solution:
    if _impossible_modulus(w):
        raise InputError("calc.modulus_too_high", modulus=w["modulus"]).at(None, "modulus")
    _settle_drive(w)
    _settle_bore(w)
    # The torque that stresses the shaft; the mean one carries the power.
    load = "peak_torque" if w.has("peak") else "torque"
    if w.has("peak", "torque"):
        w.find(load, "{peak} × {torque}", w["peak"] * w["torque"])
    governs = None if w.has("diameter") else _find_diameter(w, load)
    if w.has("diameter"):
        _find_section(w)
        governs = governs if w.has(load) else _find_torque(w, load)
    if w.has("diameter", load):
        _find_response(w, load, governs)
    if w.has("torque"):
        _finish_drive(w)
    if not w.has("torque") or not (w.has("diameter") or w.has("power", "rpm")):
        raise _missing(w)
    exceeded = _add_notes(w, governs)
    doubts = _doubts(w)
    w.notes[:0] = doubts
    found = {step.name for step in w.steps}
    figures = {key: w.values.get(name) for name, key in _KEYS.items()}
    record = {**figures, "peak_torque_nmm": w[load], "governs": governs}
    headline = Message("calc.shaft_fails") if exceeded else next(iter(doubts), Message("calc.name_shaft"))
    fails = exceeded or _impossible_modulus(w)
    return Solution(w, headline, [name for name in _KEYS if name in found], record, fails)


def _impossible_modulus(w: Working) -> bool:
    return w.has("modulus") and w["modulus"] > calculator_rule("impossible_modulus")


def _doubts(w: Working) -> list[Message]:
    """What the reader must know before trusting the figures, gravest first."""
    low, high = (calculator_rule(f"{end}_modulus") for end in ("least", "most"))
    doubts = []
    if _impossible_modulus(w):
        doubts.append(Message("calc.modulus_impossible", modulus=w["modulus"]))
    elif w.has("modulus") and not low <= w["modulus"] <= high:
        doubts.append(Message("calc.modulus_unusual", modulus=w["modulus"], low=low, high=high))
    if "twist" in w.given and (lacking := w.lacking("length", "modulus")):
        doubts.append(Message("calc.twist_not_checked", fields=lacking))
    return doubts


def _agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=calculator_rule("agreement"))


def _settle_drive(w: Working) -> None:
    if not w.has("power", "rpm"):
        return
    torque = w["power"] / float(shafts.power(1, w["rpm"]))
    if not w.has("torque"):
        w.find("torque", "60,000 × {power} / (2 × π × {rpm})", torque)
    elif not _agree(torque, w["torque"]):
        raise InputError("calc.drive_conflict", found=torque, given=w["torque"]).at(None, "torque")


def _finish_drive(w: Working) -> None:
    if w.has("rpm") and not w.has("power"):
        w.find("power", "2 × π × {rpm} × {torque} / 60,000", shafts.power(w["torque"], w["rpm"]))
    elif w.has("power") and not w.has("rpm"):
        w.find("rpm", "60,000 × {power} / (2 × π × {torque})", w["power"] / shafts.power(w["torque"], 1))


def _settle_bore(w: Working) -> None:
    if w.has("bore", "bore_ratio"):
        if not w.has("diameter") and w["bore"] and w["bore_ratio"]:
            w.find("diameter", "{bore} / {bore_ratio}", w["bore"] / w["bore_ratio"])
        if not _agree(w["bore"], w["bore_ratio"] * w.values.get("diameter", 1)):
            raise InputError("calc.bore_conflict").at(None, "bore_ratio")
    elif not w.has("bore_ratio"):
        w.assume("bore", 0, "calc.assumed_solid")


def _find_diameter(w: Working, load: str) -> str | None:
    bore, ratio = w.values.get("bore", 0.0), w.values.get("bore_ratio", 0.0)
    hollow = " × (1 − {bore_ratio}⁴)" if ratio else ""
    if w.has(load, "shear"):
        diameter = float(shafts.diameter_for_shear(w[load], w["shear"], bore, ratio))
        formula = f"(16 × {{{load}}} / (π × {{shear}}{hollow}))^(1/3)"
        if bore:
            w.values["diameter_for_shear"] = diameter  # it stands on both sides
            formula = f"({{bore}}⁴ + 16 × {{{load}}} × {{diameter_for_shear}} / (π × {{shear}}))^(1/4)"
        w.find("diameter_for_shear", formula, diameter)
    if w.has(load, *_STIFFNESS):
        polar = shafts.twist_angle(w[load], w["length"], w["modulus"], 1) / math.radians(w["twist"])
        formula = f"32 × {{{load}}} × {{length}} / (π × {{modulus}} × {_RADIANS}{hollow})"
        formula = f"({formula}{' + {bore}⁴' if bore else ''})^(1/4)"
        w.find("diameter_for_twist", formula, shafts.diameter_for_polar(polar, bore, ratio))
    elif w.has("shear", *_STIFFNESS):
        diameter = 2 * w["shear"] * w["length"] / (w["modulus"] * math.radians(w["twist"]))
        w.find("diameter", f"2 × {{shear}} × {{length}} / ({{modulus}} × {_RADIANS})", diameter)
    sizes = [name for name in ("diameter_for_shear", "diameter_for_twist") if w.has(name)]
    return w.choose("diameter", "max", sizes).removeprefix("diameter_for_") if sizes else None


def _find_section(w: Working) -> None:
    if not w.has("bore"):
        w.find("bore", "{bore_ratio} × {diameter}", w["bore_ratio"] * w["diameter"])
    if w["bore"] >= w["diameter"] * (1 - _ROUNDING):
        raise InputError("calc.bore_too_large", bore=w["bore"], diameter=w["diameter"]).at(None, "bore")
    formula = "π × ({diameter}⁴ − {bore}⁴) / 32" if w["bore"] else "π × {diameter}⁴ / 32"
    w.find("polar", formula, shafts.polar_moment(w["diameter"], w["bore"]))


def _find_torque(w: Working, load: str) -> str | None:
    if w.has("shear"):
        torque = w["shear"] / shafts.shear_stress(1, w["diameter"], w["polar"])
        w.find("torque_for_shear", "{shear} × {polar} / ({diameter} / 2)", torque)
    if w.has(*_STIFFNESS):
        torque = math.radians(w["twist"]) / shafts.twist_angle(1, w["length"], w["modulus"], w["polar"])
        w.find("torque_for_twist", f"{{modulus}} × {{polar}} × {_RADIANS} / {{length}}", torque)
    if not (torques := [name for name in ("torque_for_shear", "torque_for_twist") if w.has(name)]):
        return None
    governs = w.choose(load, "min", torques).removeprefix("torque_for_")
    if w.has("peak"):
        w.find("torque", "{peak_torque} / {peak}", w[load] / w["peak"])
    return governs


def _find_response(w: Working, load: str, governs: str | None) -> None:
    if governs != "shear":
        shear = shafts.shear_stress(w[load], w["diameter"], w["polar"])
        w.find("shear", f"{{{load}}} × ({{diameter}} / 2) / {{polar}}", shear)
    if governs == "twist" or len(w.lacking(*_STIFFNESS)) > 1:
        return
    length, modulus = (w.values.get(name, 1.0) for name in ("length", "modulus"))
    twist = math.degrees(shafts.twist_angle(w[load], length, modulus, w["polar"]))
    if w.has("length", "modulus"):
        w.find("twist", f"{{{load}}} × {{length}} / ({{modulus}} × {{polar}}) × 180 / π", twist)
    elif w.has("length"):
        w.find("modulus", f"{{{load}}} × {{length}} / ({{polar}} × {_RADIANS})", twist / w["twist"])
        w.notes.append(Message("calc.modulus_found"))
    else:
        w.find("length", f"{{modulus}} × {{polar}} × {_RADIANS} / {{{load}}}", w["twist"] / twist)


def _missing(w: Working) -> InputError:
    if w.has("diameter"):
        return InputError("calc.shaft_needs_load").at(None, "rpm" if w.has("power") else "torque")
    if w.has("torque"):
        return InputError("calc.shaft_needs_size").at(None, "diameter")
    return InputError("calc.shaft_needs_more").at(None, "rpm" if w.has("power") else "diameter")


def _add_notes(w: Working, governs: str | None) -> bool:
    """Says how each limit stands and what is still unknown. True if a limit is exceeded."""
    exceeded = False
    for name in ("shear", "twist"):
        if name == governs:
            # A limit governs only if the other one was weighed against it.
            alone = "twist" in w.given and not w.given.keys() >= set(_STIFFNESS)
            w.notes.append(Message("calc.shear_alone" if alone else f"calc.{name}_governs"))
        elif name in w.given and any(step.name == name for step in w.steps):
            over = w[name] > w.given[name] * (1 + _ROUNDING)
            key = f"calc.{name}_{'over' if over else 'within'}"
            w.notes.append(Message(key, found=w[name], limit=w.given[name], used=w[name] / w.given[name]))
            exceeded |= over
    if not w.has("diameter"):
        w.notes.append(Message("calc.shaft_needs_size"))
    elif not w.has("twist"):
        w.notes.append(Message("calc.not_found", name=named("twist"), fields=w.lacking("length", "modulus")))
    if not w.has("power"):
        w.notes.append(Message("calc.not_found", name=named("power"), fields=w.lacking("rpm")))
    w.assumed.append(Message("calc.assumed_at_peak" if w.has("peak") else "calc.assumed_steady"))
    w.notes.append(Message("calc.shaft_basis"))
    return exceeded
