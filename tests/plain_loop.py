"""The search as a plain loop over the catalog, with the method typed afresh and no code from the product.

It is the independent answer in the tests, and the baseline in the benchmarks.
"""

import math
from dataclasses import dataclass

from advisor.export.listings import catalog_records
from advisor.shop.shop import Shop

KGF = 9.80665
SKH51 = [(1e4, 138), (4e4, 110), (1e5, 97)]
CURVES = {"SKD11": [(5e3, 117), (9e3, 110), (5e4, 90)], "SKH51": SKH51, "HAP40": SKH51}
MODULUS = {"SKD11": 21000, "SKH51": 22000, "HAP40": 23000, "V30": 56000}
ALPHA = {"shoulder": 3, "heavy": 2, "tapered": 1.6, "ejector": 5, "straight": 0, "ball_lock": 0}
COST = {"SKD11": 1, "SKH51": 1.4, "HAP40": 2.2, "V30": 5, "heavy": 1.35, "ejector": 1.8, "tapered": 1.9}
COST |= {"shoulder": 1, "straight": 1, "S": 1, "L": 1.05, "X": 1.15, "": 1}
LONGEST_ROUND = [(6, 60), (5, 50), (4, 45), (2, 35), (1, 20), (0.8, 13), (0.5, 10), (0, 0)]
LONGEST_SHAPED = [(5, 30), (3.5, 25), (2, 19), (1.5, 13), (0.8, 8), (0, 0)]
WEAR_ORDER = ["SKD11", "SKH51", "HAP40", "V30"]
HAIR = 1e-6


@dataclass(frozen=True)
class PlainJob:
    thickness: float
    shear: float
    tip: float
    width: float
    shape: str = "round"
    radius: float = 0
    shots: float = 1e5
    guided: bool = False
    ejector: bool = False
    steel: str | None = None
    style: str | None = None
    max_shank: float | None = None
    length: float | None = None
    min_length: float | None = None
    tip_length: float | None = None
    plate: float = 20
    located_by: str = "plate"
    safety: float = 3
    safety_on: str = "load"
    tip_first: bool = False
    allowed_stress: float | None = None
    production: float | None = None
    stripper_thickness: float | None = None
    tunnel_height: float | None = None
    regrind_stock: float | None = None

    def fields(self):
        """As the product takes them."""
        fields = {name: value for name, value in vars(self).items() if name not in ("tip", "width", "radius")}
        size = f"{self.tip}" if self.shape == "round" else f"{self.tip}x{self.width}"
        return fields | {"hole": size + (f" R{self.radius}" if self.radius else "")}


def read_catalog():
    """The sizes alone come from the product. tests/catalog holds them against the printed tables."""
    shop = Shop()
    rows = catalog_records(shop.catalog.listed, shop)
    for row in rows:
        for name in ("shank", "tip_min", "tip_max", "tip_length", "pin_hole", "screw", "width_min"):
            row[name] = float(row[name] or 0)
        row["tip_class"] = row["tip_class"] or ""
    return rows


def strength(steel, shots):
    shots, points = min(max(shots, 1e3), 1e7), CURVES[steel]
    (n1, s1), (n2, s2) = points[:2] if shots <= points[1][0] else points[1:]
    return KGF * s1 * (shots / n1) ** (math.log(s2 / s1) / math.log(n2 / n1))


def section(shape, p, w, r):
    """(perimeter, area, least second moment, circumscribed diameter)"""
    if shape == "round":
        return math.pi * p, math.pi * p**2 / 4, math.pi * p**4 / 64, p
    if shape == "rectangle":
        return 2 * (p + w), p * w, p * w**3 / 12, math.hypot(p, w)
    if shape == "oblong":
        moment = (p - w) * w**3 / 12 + math.pi * w**4 / 64
        return 2 * (p - w) + math.pi * w, (p - w) * w + math.pi * w**2 / 4, moment, p
    if shape == "flatted":  # the circle less two segments of half-angle a
        a, big = math.acos(w / p), p / 2
        area = big**2 * (math.pi - 2 * a + math.sin(2 * a))
        moment = big**4 / 4 * (math.pi - 2 * a + math.sin(4 * a) / 2)
        return p * (math.pi - 2 * a) + 2 * p * math.sin(a), area, moment, p
    # The rectangle less four spandrels, each with its centroid `inset` from the edge.
    spandrel, inset = (1 - math.pi / 4) * r**2, r * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    own = (1 - 5 * math.pi / 16) * r**4 - spandrel * inset**2
    moment = p * w**3 / 12 - 4 * (own + spandrel * (w / 2 - inset) ** 2)
    across = math.hypot(p - 2 * r, w - 2 * r) + 2 * r
    return 2 * (p + w) - 8 * r + 2 * math.pi * r, p * w - 4 * spandrel, moment, across


def stepped_load(modulus, shank_moment, shank_length, tip_moment, tip_length):
    """By bisection."""
    high = math.pi**2 * modulus * tip_moment / tip_length**2
    if shank_length < HAIR:
        return high
    low, high = 0.0, min(high, math.pi**2 * modulus * shank_moment / shank_length**2)
    for _ in range(50):
        load = (low + high) / 2
        value = sum(
            math.sqrt(moment) / math.tan(math.sqrt(load / modulus / moment) * length)
            for moment, length in ((shank_moment, shank_length), (tip_moment, tip_length))
        )
        low, high = (load, high) if value > 0 else (low, load)
    return low


def shares_used(job, row, tip_length, length, free_form=None):
    """(tip, shoulder, buckling). A `free_form` tip gives its own perimeter, area and least second moment."""
    perimeter, area, moment = free_form or section(job.shape, job.tip, job.width, job.radius)[:3]
    force = perimeter * job.thickness * job.shear
    shank = job.tip if row["style"] == "straight" else row["shank"]
    limit = job.allowed_stress or strength(row["steel"], job.shots)
    tip = force / (area - math.pi * row["pin_hole"] ** 2 / 4)
    shoulder = 4 * force * ALPHA[row["style"]] / (math.pi * (shank**2 - row["screw"] ** 2))
    free = length - (job.plate if job.located_by == "plate" else 0)
    tip_length = free if row["style"] == "straight" else tip_length
    n = 2 if job.guided else 0.25 if job.width < job.thickness else 1
    load = n * stepped_load(
        MODULUS[row["steel"]] * KGF,
        math.pi * (shank**4 - row["screw"] ** 4) / 64,
        free - tip_length,
        moment - math.pi * row["pin_hole"] ** 4 / 64,
        tip_length,
    )
    factor = job.safety**2 if job.safety_on == "length" else job.safety
    return tip / limit, shoulder / (min(limit, tip) if job.tip_first else limit), force * factor / load


def _suits(job, row):
    shank = job.tip if row["style"] == "straight" else row["shank"]
    return (
        row["shape"] == job.shape
        and (row["style"] == job.style if job.style else row["style"] not in ("straight", "ball_lock"))
        and job.steel in (None, row["steel"])
        and (row["steel"] in CURVES or job.allowed_stress)
        and (row["style"] == "ejector" or not job.ejector)
        and shank <= (job.max_shank or math.inf)
    )


def _tip_alterations(job, row):
    """0 for a standard tip, 1 for PC, None if the series cannot make it."""
    shaped = job.shape != "round"
    across = section(job.shape, job.tip, job.width, job.radius)[3]
    if (
        job.tip > row["tip_max"]
        or job.width <= row["pin_hole"]
        or (shaped and across > row["tip_max"] + HAIR)
        or 0 < job.radius < 0.2
    ):
        return None
    least = row["width_min"] if shaped else row["tip_min"]
    if job.width >= least:
        return 0
    return 1 if "PC" in row["alterations"] and job.width >= max(least / 2, 0.8 if shaped else 0) else None


def candidates(job, catalog, longer=(0,)):
    """(cost, row, tip length, length) of each punch that fits; BC and LC also `longer` than needed."""
    shaped = job.shape != "round"
    reach = job.tunnel_height or job.thickness
    by_stack = job.plate + 5 + job.stripper_thickness + reach + 1 if job.stripper_thickness else None
    wanted = job.tip_length or (5 if job.guided else 2) + reach + 1 + (job.regrind_stock or 2)
    held, body = job.plate if job.located_by == "plate" else 0, 30 if shaped else 25
    least_length = job.length or job.min_length or by_stack or max(50, job.plate + reach + 15)
    longest = next(most for size, most in (LONGEST_SHAPED if shaped else LONGEST_ROUND) if job.width >= size)
    for row in catalog:
        if not _suits(job, row) or (pc := _tip_alterations(job, row)) is None:
            continue
        tips = [(wanted if row["style"] == "straight" else row["tip_length"], 0)]
        if "BC" in row["alterations"]:
            cuts = (max(math.ceil(wanted * 10 - HAIR) / 10, 2) + extra for extra in longer)
            tips += [(cut, 1) for cut in cuts if cut <= longest + HAIR]
        for tip_length, bc in tips:
            shortest_cut = math.ceil(max(least_length, tip_length + max(held, body)) * 10 - HAIR) / 10
            lengths = [(length, 0) for length in row["lengths"]]
            lengths += [
                (shortest_cut + extra, 1) for extra in longer if shortest_cut + extra < row["lengths"][-1]
            ]
            for length, lc in lengths:
                fits = tip_length >= wanted - HAIR and length >= max(least_length, held + tip_length) - HAIR
                if (
                    not fits
                    or (job.length and abs(length - job.length) > HAIR)
                    or (bc and length < tip_length + body - HAIR)
                ):
                    continue
                cost = (
                    (3 + row["shank"])
                    * (0.75 + length / 200)
                    * (1.8 if shaped else 1)
                    * 1.25 ** (pc + bc + lc)
                )
                yield (
                    cost * COST[row["steel"]] * COST[row["style"]] * COST[row["tip_class"]],
                    row,
                    tip_length,
                    length,
                )


def cheapest(job, catalog, longer=(0,)):
    """(cost, largest share used) of the best punch, or None. A verified size comes before any other."""
    best = None
    for cost, row, tip_length, length in candidates(job, catalog, longer):
        rank = (not row["verified"], round(cost, 6))
        if best and rank > best[:2]:
            continue
        used = max(shares_used(job, row, tip_length, length))
        if used <= 1 + 1e-12 and (best is None or (*rank, used) < best):
            best = (*rank, used)
    return best and best[1:]


def least_steel(job):
    """A place in WEAR_ORDER. These jobs name no grade, so only their strength makes them abrasive."""
    tensile, run = job.shear / 0.8, max(job.shots, job.production or 0)
    if tensile >= 1180 or run >= 5e6:
        return 2
    return (tensile >= 780) + (run >= 5e5)


def advised(job, catalog):
    """(cost, steel) of the soundest punch, or None: a margin first, then the steel, then as `cheapest`."""
    passing = []
    for cost, row, tip_length, length in candidates(job, catalog):
        used = max(shares_used(job, row, tip_length, length))
        if used <= 1 + 1e-12:
            steels_short = max(least_steel(job) - WEAR_ORDER.index(row["steel"]), 0)
            passing.append(
                (used > 0.85, steels_short, not row["verified"], round(cost, 6), used, row["steel"])
            )
    return (min(passing)[3], min(passing)[5]) if passing else None
