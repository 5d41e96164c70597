"""The calculators."""

from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, REPORT, SHOP, takes, value

# Taken and ignored, so that one set of flags can be passed to any command.
_SHOP = [flag._replace(hidden=True) for flag in SHOP]
_SHARED = (REPORT, *DISPLAY, *_SHOP)


def _answer(call: Call, name: str) -> int:
    from advisor.workflows.calc import run

    call.flags |= {flag.name: None for flag in _SHOP}
    call.will_write(call["report"], [".xlsx"])
    return call.answer(run(name, call.inputs()))


@takes(
    value("diameter", "LENGTH", "Of the rivet, which is taken to fill its hole."),
    value("thickness", "LENGTH", "Of the plate."),
    value("pitch", "LENGTH", "Rivet spacing along a row."),
    value("rivets", "COUNT", "Rivets in one pitch, or in the whole --width. Default: one a hole."),
    value("planes", "COUNT", "1 for single shear (default), 2 for double."),
    value("shear", "STRESS", "Allowed in the rivet. A bare stress is MPa."),
    value("tensile", "STRESS", "Allowed in the plate."),
    value("bearing", "STRESS", "Allowed between rivet and hole."),
    value("edge", "LENGTH", "From hole centre to plate edge."),
    value("width", "LENGTH", "Of the plate, in place of --pitch. Needs --holes."),
    value("holes", "COUNT", "Holes in the outer row, across the width or pitch. Default 1 a pitch."),
    value("inner_holes", "COUNT", "Holes in the next row, to check that row too."),
    *_SHARED,
)
def rivet(call: Call) -> int:
    """Find a riveted joint's strength, efficiency and best pitch.

    Example: punch calc rivet --diameter 20 --thickness 24 --pitch 80 --rivets 2 --shear 450 --tensile 520
    """
    return _answer(call, "rivet")


@takes(
    value("diameter", "LENGTH", "Outside diameter."),
    value("bore", "LENGTH", "Inside diameter. Default: solid."),
    value("length", "LENGTH", "The length that twists: 2500, 2.5m."),
    value("torque", "TORQUE", "Mean torque: 1.5kNm, 20kgf-m, 150lbf-ft. A bare one is Nm."),
    value("power", "POWER", "Such as 300kW, 750W or 5hp. A bare one is kW."),
    value("rpm", "NUMBER", "Revolutions a minute."),
    value("shear", "STRESS", "Allowed shear stress. A bare stress is MPa."),
    value("modulus", "STRESS", "Shear modulus G: 83GPa, 12e6psi."),
    value("twist", "ANGLE", "Allowed or measured twist over the length, in degrees or as 0.01rad."),
    value("bore_ratio", "NUMBER", "Bore over diameter, in place of --bore."),
    value("peak", "NUMBER", "Peak torque over mean torque. Default 1."),
    *_SHARED,
)
def shaft(call: Call) -> int:
    """Solve a shaft in torsion for whatever is left out.

    Example: punch calc shaft --power 300kW --rpm 100 --shear 80 --bore-ratio 0.6
    """
    return _answer(call, "shaft")


@takes(
    value("sx", "STRESS", "Normal stress along x; tension is positive. A bare stress is MPa."),
    value("sy", "STRESS", "Normal stress along y."),
    value("txy", "STRESS", "Shear stress; positive along +y on the +x face."),
    value("diameter", "LENGTH", "Of a solid round bar, in place of the three stresses."),
    value("axial", "FORCE", "On the bar: 2kN pulls, -2kN pushes. A bare one is N."),
    value("moment", "TORQUE", "Bending moment: 1kNm. A bare one is Nm."),
    value("torque", "TORQUE", "Such as 1.5kNm. A bare one is Nm."),
    *_SHARED,
)
def stress(call: Call) -> int:
    """Find principal stresses, greatest shear and von Mises.

    --report draws Mohr's circle.

    Example: punch calc stress --sx 50 --sy -10 --txy 40
    """
    return _answer(call, "stress")
