"""A riveted joint: every failure mode that the values allow, and the one that governs."""

from advisor.calculators.mechanics import rivets
from advisor.calculators.mechanics.working import Solution, Working, calculator_rule, named
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import HAIR

FIELDS = (
    *("diameter", "thickness", "pitch", "rivets", "planes", "shear", "tensile", "bearing"),
    *("edge", "width", "holes", "inner_holes"),
)
_MODES = ("shear", "bearing", "tearing", "edge", "inner_shear", "inner_bearing")


def solve(w: Working) -> Solution:
    span = "width" if w.has("width") else "pitch"
    _settle_layout(w, span)
    _find_modes(w, span)
    loads = [f"{mode}_load" for mode in _MODES if w.has(f"{mode}_load")]
    if not loads and not w.has("edge"):
        raise InputError("calc.rivet_needs_stress").at(None, "thickness" if w.has("bearing") else "shear")
    governing = w.choose("strength", "min", loads) if loads else None
    if governing == "edge_load" and w["rivets"] > w["holes"]:
        w.notes.append(Message("calc.edge_cautious"))
    if w.has("tearing_load"):
        solid = rivets.tearing_load(w[span], 0, w["diameter"], w["thickness"], w["tensile"])
        w.find("solid_plate", f"{{{span}}} × {{thickness}} × {{tensile}}", solid)
        w.find("efficiency", "{strength} / {solid_plate}", w["strength"] / w["solid_plate"])
    _find_best_pitch(w)
    edge_rule = _edge_rule(w)
    w.notes.append(Message("calc.rivet_basis"))
    record = {
        **{f"{mode}_n": w.values.get(f"{mode}_load") for mode in _MODES},
        "strength_n": w.values.get("strength"),
        "governs": governing and governing.removesuffix("_load"),
        "efficiency": w.values.get("efficiency"),
        "best_pitch_mm": w.values.get("best_pitch"),
        "min_edge_steel_mm": w["edge_steel"],
        "min_edge_other_mm": w["edge_other"],
        "edge_rule": edge_rule,
    }
    if fails := edge_rule == "fail":
        headline = Message("calc.edge_fail", edge=w["edge"], least=w["edge_steel"])
    elif governing:
        headline = Message(f"calc.rivet_per_{span}", strength=w["strength"], mode=named(governing))
    else:
        headline = Message("calc.edge_alone", verdict=_edge_verdict(w, edge_rule))
    results = [*loads, "strength", "efficiency", "best_pitch", "edge_steel", "edge_other"]
    return Solution(w, headline, results, record, fails)


def _settle_layout(w: Working, span: str) -> None:
    if not w.has("diameter"):
        raise InputError("calc.rivet_needs_diameter").at(None, "diameter")
    if w.has("pitch", "width"):
        raise InputError("calc.pitch_and_width").at(None, "width")
    if w.has("width") and not w.has("holes"):
        raise InputError("calc.width_needs_holes").at(None, "holes")
    w.assume("holes", 1, "calc.assumed_holes" if w.has("pitch") else None)
    w.assume("planes", 1, "calc.assumed_planes")
    in_rows = w["holes"] + w.values.get("inner_holes", 0)
    w.assume("rivets", in_rows, "calc.assumed_rivets" if in_rows > 1 else "calc.assumed_one_rivet")
    if w["rivets"] < in_rows:
        raise InputError("calc.too_few_rivets", holes=in_rows, rivets=w["rivets"]).at(None, "rivets")
    taken = max(w["holes"], w.values.get("inner_holes", 0)) * w["diameter"]
    if w.has(span) and w[span] <= taken + HAIR:
        raise InputError("calc.no_plate_left", span=w[span], taken=taken).at(None, span)
    if w.has("edge") and w["edge"] <= w["diameter"] / 2:
        raise InputError("calc.hole_breaks_edge", edge=w["edge"]).at(None, "edge")


def _can_check(w: Working, load: str, *needs: str) -> bool:
    if lacking := w.lacking(*needs):
        w.notes.append(Message("calc.not_checked", mode=named(load), fields=lacking))
    return not lacking


def _find_modes(w: Working, span: str) -> None:
    n, k, d = w["rivets"], w["holes"], w["diameter"]
    if _can_check(w, "shear_load", "shear"):
        load = rivets.shear_load(n, w["planes"], d, w["shear"])
        w.find("shear_load", "{rivets} × {planes} × π × {diameter}² × {shear} / 4", load)
    if _can_check(w, "bearing_load", "thickness", "bearing"):
        load = rivets.bearing_load(n, d, w["thickness"], w["bearing"])
        w.find("bearing_load", "{rivets} × {diameter} × {thickness} × {bearing}", load)
    tearing = "({%s} − {%s} × {diameter}) × {thickness} × {tensile}"
    if _can_check(w, "tearing_load", span, "thickness", "tensile"):
        load = rivets.tearing_load(w[span], k, d, w["thickness"], w["tensile"])
        w.find("tearing_load", tearing % (span, "holes"), load)
    if _can_check(w, "edge_load", "edge", "thickness", "shear"):
        load = rivets.edge_load(k, w["edge"], w["thickness"], w["shear"])
        w.find("edge_load", "{holes} × 2 × {edge} × {thickness} × {shear}", load)
        w.assumed.append(Message("calc.assumed_edge_shear"))
    for mode in ("shear", "bearing") if w.has("inner_holes") else ():
        if _can_check(w, f"inner_{mode}_load", span, "thickness", "tensile", mode):
            row = rivets.tearing_load(w[span], w["inner_holes"], d, w["thickness"], w["tensile"])
            formula = tearing % (span, "inner_holes") + f" + {{{mode}_load}} × {{holes}} / {{rivets}}"
            w.find(f"inner_{mode}_load", formula, row + w[f"{mode}_load"] * k / n)


def _find_best_pitch(w: Working) -> None:
    if not w.has("shear_load", "thickness", "tensile"):
        return
    plate = (w["holes"], w["diameter"], w["thickness"], w["tensile"])
    formula = "{diameter} + {shear_load} / ({holes} × {thickness} × {tensile})"
    w.find("best_pitch", formula, rivets.balanced_pitch(w["shear_load"], *plate))
    if w.has("bearing_load") and w["bearing_load"] < w["shear_load"]:
        pitch = float(rivets.balanced_pitch(w["bearing_load"], *plate))
        w.notes.append(Message("calc.bearing_first", pitch=pitch))


def _edge_rule(w: Working) -> str | None:
    for name in ("edge_steel", "edge_other"):
        factor = calculator_rule(name)
        w.find(name, f"{factor:g} × {{diameter}}", factor * w["diameter"])
    if not w.has("edge"):
        return None
    if w["edge"] < w["edge_steel"] - HAIR:
        return "fail"
    verdict = "steel_only" if w["edge"] < w["edge_other"] - HAIR else "pass"
    w.notes.insert(0, _edge_verdict(w, verdict))
    return verdict


def _edge_verdict(w: Working, verdict: str | None) -> Message:
    return Message(f"calc.edge_{verdict}", edge=w["edge"], least=w["edge_other"])
