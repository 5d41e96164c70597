"""Every default and table value that shaped an answer."""

from operator import attrgetter
from typing import TYPE_CHECKING

import numpy as np

from advisor.checks.job_fit import tensile_of
from advisor.language.remark import Remark, remark
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Mask
from advisor.model.fields import FIELDS
from advisor.model.jobs import Basis, Jobs
from advisor.shop.clearances import finish_rows
from advisor.shop.defaults import stack_of
from advisor.shop.grade_names import names_temper
from advisor.shop.rules import bundled_rules
from advisor.shop.sheet_grades import strong_steel_families
from advisor.shop.shop import Shop
from advisor.shop.shop_file import ShopFile

if TYPE_CHECKING:
    from advisor.selection.results import Results


def assumptions(results: "Results") -> list[Remark]:
    jobs, p, shop = results.jobs, results.punches, results.shop
    has_job = jobs.valid & ~np.isnan(jobs.thickness)
    searched, by_curve = has_job & (results.named is None), has_job & np.isnan(jobs.allowed_stress)
    name, temper, from_tensile = (jobs.of_sheet(attrgetter(a)) for a in ("name", "temper", "from_tensile"))
    open_temper = jobs.of_sheet(shop.grades.has_tempers).astype(bool) & ~jobs.gave("temper")
    from_table, from_tensile = has_job & (jobs.basis == Basis.TABLE), from_tensile.astype(bool)
    strengths = {"shear": jobs.shear, "tensile": jobs.tensile, "ratio": shop.rules["shear_ratio"]}
    curve_rows = [(curve, by_curve & (p.steel == steel)) for steel, curve in shop.curves.by_steel.items()]
    stack, any_length = stack_of(jobs, shop.rules), searched & ~jobs.gave("length") & ~jobs.gave("min_length")
    any_tip, in_tunnel = searched & ~jobs.gave("tip_length"), jobs.gave("tunnel_height")
    tip = {"land": stack.land, "entry": stack.entry, "regrind": stack.regrind}
    free_end, extra = shop.rules["end_factor_free"], (jobs.tip_length - jobs.thickness).round(6)
    on_length = jobs.safety_on_length
    found = [
        *shop_file_remarks(results),
        remark("assumed.table_shear", from_table & ~from_tensile, material=name, shear=jobs.shear),
        remark("assumed.table_tensile", from_table & from_tensile, material=name, **strengths),
        remark("assumed.tensile", has_job & (jobs.basis == Basis.TENSILE), **strengths),
        *table_remarks(results, has_job),
        remark("assumed.hard", from_table & open_temper & (temper != "soft") & _bare_grade(results)),
        remark("assumed.shots", by_curve & ~jobs.gave("shots"), shots=jobs.shots),
        remark("assumed.unguided", has_job & ~jobs.gave("guided")),
        remark("assumed.free_end", results.ratings["buckling"].details["end_factor"] == free_end, n=free_end),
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
        remark("assumed.tip_length", any_tip & ~in_tunnel, extra=extra, **tip),
        remark("assumed.tip_in_tunnel", any_tip & in_tunnel, tunnel=stack.reach, **tip),
        remark("assumed.die_thickness", searched & ~jobs.gave("die_thickness"), thickness=jobs.die_thickness),
        remark("assumed.plate", has_job & ~jobs.gave("plate") & ~jobs.by_stripper, plate=jobs.plate),
        remark("assumed.located", has_job & ~jobs.gave("located_by")),
        remark(
            "assumed.safety",
            has_job & ~on_length & ~(jobs.gave("safety") & jobs.gave("safety_on")),
            safety=jobs.safety,
        ),
        remark("assumed.safety_on_length", has_job & on_length, safety=jobs.safety, factor=jobs.safety**2),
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


def shop_file_remarks(results: "Results") -> list[Remark]:
    jobs, shop = results.jobs, results.shop
    if (file := shop.file) is None:
        return []
    remarks = [remark("shop.file_used", jobs.valid, file=str(file.path))]
    for name in file.defaults:
        rows = jobs.valid & jobs.shop_gave(name)
        remarks.append(remark("shop.default", rows, file=file.name, value=_typed(name, file)))
    for name in file.settings.get("rules", {}):
        usual, own = bundled_rules()[name], shop.rules[name]
        remarks.append(remark("shop.rule", jobs.valid, file=file.name, rule=name, value=own, usual=usual))
    names = jobs.of_sheet(lambda sheet: sheet.name) if shop.own_grades else None
    for grade in shop.own_grades:
        rows = (names == grade.name) & (jobs.basis == Basis.TABLE)
        remarks.append(remark("shop.grade", rows, file=file.name, material=grade.name, shear=grade.shear))
    for at, steel in enumerate(shop.steels.rows):
        if steel.source == file.name:
            rows = np.asarray(results.punches.present & (results.punches.steel == at))
            remarks.append(
                remark("shop.own_steel", rows, file=file.name, steel=steel.name, modulus=steel.modulus)
            )
    tables = [path.name for key in ("catalog", "stock", "cost_index") for path in file.paths(key)]
    if named := [name for name in tables if name in {path.name for path in shop.tables_read}]:
        remarks.append(remark("shop.tables", jobs.valid, file=file.name, tables=named))
    return remarks


def _typed(name: str, file: ShopFile) -> Message:
    """As the file has it, with the unit of a bare length."""
    cell = file.defaults[name]
    value: Message | str = str(cell)
    if isinstance(cell, bool):
        value = Message("common.yes" if cell else "common.no")
    elif isinstance(cell, int | float) and FIELDS[name].kind == "length":
        value = f"{cell:g} {'in' if file.units == 'inch' else 'mm'}"
    return Message("shop.field_is", field=Message(f"field.{name}"), value=value)


def table_remarks(results: "Results", has_job: Mask) -> list[Remark]:
    jobs, steels, ratio = results.jobs, results.shop.steels, results.shop.rules["shear_ratio"]
    shear_listed = (jobs.basis == Basis.TABLE) & ~jobs.of_sheet(lambda sheet: sheet.from_tensile).astype(bool)
    share, steel = (jobs.clearance / jobs.thickness).round(6), results.punches.steel
    is_strong = tensile_of(jobs, results.shop) >= min(strong_steel_families().values()) - HAIR
    matching = np.isclose(ratio * jobs.tensile, jobs.shear)
    unverified = np.array([not each.verified for each in steels.rows])
    return [
        remark("shop.matching_tensile", has_job & shear_listed & matching, tensile=jobs.tensile, ratio=ratio),
        remark(
            "shop.clearance_by_strength",
            has_job & ~jobs.gave("clearance") & ~jobs.sheet.astype(bool) & is_strong,
            share=share * 100,
        ),
        *_finish_remarks(jobs, has_job & jobs.gave("clearance"), results.shop),
        remark(
            "shop.modulus_unverified",
            has_job & results.punches.present & unverified[steel],
            steel=steels.name[steel],
            modulus=steels.modulus[steel],
        ),
    ]


def _finish_remarks(jobs: Jobs, given: Mask, shop: Shop) -> list[Remark]:
    """Where the clearance is the table's for a finish."""
    if not given.any():
        return []
    named = jobs.sheet.astype(bool)
    return [
        remark(
            "shop.finish",
            given & rows & (np.abs(share * jobs.thickness - jobs.clearance) < HAIR),
            share=share * 100,
            finish=Message(f"shop.finish_{finish}"),
            sheet=Message(sheet),
        )
        for finish, share in finish_rows(jobs.sheet, tensile_of(jobs, shop)).items()
        for rows, sheet in ((named, "shop.this_sheet"), (~named, "shop.steel_this_strong"))
    ]
