"""Every default and table value that shaped an answer."""

from operator import attrgetter
from typing import TYPE_CHECKING

import numpy as np

from advisor.language.remark import Remark, remark
from advisor.model.arrays import Mask
from advisor.model.jobs import Basis
from advisor.selection.shop_values import shop_file_remarks
from advisor.selection.table_values import table_remarks
from advisor.shop.defaults import stack_of
from advisor.shop.grade_names import names_temper

if TYPE_CHECKING:
    from advisor.selection.results import Results


def assumptions(results: "Results") -> list[Remark]:
    jobs, p, shop = results.jobs, results.punches, results.shop
    has_job = jobs.valid & ~np.isnan(jobs.thickness)
    searched, by_curve = has_job & (results.named is None), has_job & np.isnan(jobs.allowed_stress)
    name, temper, from_tensile = (results.of_sheet(attrgetter(a)) for a in ("name", "temper", "from_tensile"))
    tempers = results.of_sheet(shop.grades.has_tempers)
    from_table, from_tensile = has_job & (jobs.basis == Basis.TABLE), from_tensile.astype(bool)
    ratio = shop.rules["shear_ratio"]
    curve_rows = [(curve, by_curve & (p.steel == steel)) for steel, curve in shop.curves.by_steel.items()]
    stack, any_length = stack_of(jobs, shop.rules), searched & ~jobs.gave("length") & ~jobs.gave("min_length")
    any_tip, in_tunnel = searched & ~jobs.gave("tip_length"), jobs.gave("tunnel_height")
    tip = {"land": stack.land, "entry": stack.entry, "regrind": stack.regrind}
    found = [
        *shop_file_remarks(results),
        remark("assumed.table_shear", from_table & ~from_tensile, material=name, shear=jobs.shear),
        remark(
            "assumed.table_tensile",
            from_table & from_tensile,
            material=name,
            shear=jobs.shear,
            tensile=jobs.tensile,
            ratio=ratio,
        ),
        remark(
            "assumed.tensile",
            has_job & (jobs.basis == Basis.TENSILE),
            shear=jobs.shear,
            tensile=jobs.tensile,
            ratio=ratio,
        ),
        *table_remarks(results, has_job),
        remark(
            "assumed.hard",
            from_table
            & tempers.astype(bool)
            & (temper != "soft")
            & ~jobs.gave("temper")
            & _bare_grade(results),
        ),
        remark("assumed.shots", by_curve & ~jobs.gave("shots"), shots=jobs.shots),
        remark("assumed.unguided", has_job & ~jobs.gave("guided")),
        remark(
            "assumed.free_end",
            results.ratings["buckling"].details["end_factor"] == shop.rules["end_factor_free"],
            n=shop.rules["end_factor_free"],
        ),
        remark("assumed.no_ejector", searched & ~jobs.gave("ejector") & ~jobs.gave("style")),
        remark(
            "assumed.band",
            searched & (jobs.band > 0),
            low=jobs.hole,
            high=jobs.hole + jobs.band,
            share=shop.rules["band_aim"],
        ),
        remark("assumed.length", any_length & ~jobs.gave("stripper_thickness"), length=jobs.min_length),
        remark(
            "assumed.stripper_gap",
            has_job & jobs.gave("stripper_thickness") & ~jobs.gave("stripper_gap"),
            gap=stack.gap,
        ),
        remark(
            "assumed.tip_length",
            any_tip & ~in_tunnel,
            extra=(jobs.tip_length - jobs.thickness).round(6),
            **tip,
        ),
        remark("assumed.tip_in_tunnel", any_tip & in_tunnel, tunnel=stack.reach, **tip),
        remark("assumed.die_thickness", searched & ~jobs.gave("die_thickness"), thickness=jobs.die_thickness),
        remark("assumed.plate", has_job & ~jobs.gave("plate") & ~jobs.by_stripper, plate=jobs.plate),
        remark("assumed.located", has_job & ~jobs.gave("located_by")),
        remark(
            "assumed.safety",
            has_job & ~jobs.safety_on_length & ~(jobs.gave("safety") & jobs.gave("safety_on")),
            safety=jobs.safety,
        ),
        remark(
            "assumed.safety_on_length",
            has_job & jobs.safety_on_length,
            safety=jobs.safety,
            factor=jobs.safety**2,
        ),
        remark("assumed.clearance", has_job & ~jobs.gave("clearance")),
        remark("assumed.allowed_stress", has_job & ~by_curve, limit=jobs.allowed_stress),
        *(
            remark(
                "assumed.shop_curve" if curve.file else "assumed.handbook_curve",
                rows,
                steel=curve.steel,
                file=curve.file,
                source=curve.source,
            )
            for curve, rows in curve_rows
        ),
        remark("assumed.cost_index", searched & p.present & np.isnan(p.price)),
        remark("assumed.run_cost", searched & shop.rank_by_run & ~np.isnan(jobs.production)),
    ]
    return [each for each in found if each.rows.any()]


def _bare_grade(results: "Results") -> Mask:
    """Rows whose material names no temper of its own."""
    typed = {name: names_temper(results.shop.grades, name) for name in set(results.jobs.material) if name}
    return np.array([name is not None and not typed[name] for name in results.jobs.material], bool)
