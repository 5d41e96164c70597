"""Seeded jobs that all differ, with mixed shapes, of which about a fifth cannot pass."""

import numpy as np
import pandas as pd

from tests.plain_loop import PlainJob

SHEAR = {
    "SPCC": 344,
    "SPHC": 345,
    "SAPH440": 352,
    "SUS304": 520,
    "SUS430": 440,
    "A5052-H32": 140,
    "C1100-H": 193,
}
SHAPES = {"round": 0.6, "oblong": 0.15, "rectangle": 0.1, "rounded": 0.1, "flatted": 0.05}


def seeded_jobs(count: int) -> pd.DataFrame:
    random = np.random.default_rng(1978)
    drawn = 2 * count
    width = np.round(random.uniform(1.0, 4.0, drawn) ** 2, 2)
    shape = random.choice(list(SHAPES), drawn, p=list(SHAPES.values()))
    return pd.DataFrame(
        {
            "material": random.choice(list(SHEAR), drawn),
            "thickness": np.round(np.clip(width * random.uniform(0.05, 0.85, drawn), 0.2, 8), 2),
            "shape": shape,
            "tip": np.where(shape == "round", width, np.round(width + random.uniform(0.5, 6, drawn), 2)),
            "width": width,
            "radius": np.where(shape == "rounded", np.round(width / 5, 2), 0),
            "shots": random.integers(10, 500, drawn) * 1000,
            "guided": random.random(drawn) < 0.5,
            "ejector": random.random(drawn) < 0.05,
        }
    ).drop_duplicates(ignore_index=True)[:count]


def plain_jobs(jobs: pd.DataFrame) -> list[PlainJob]:
    return [PlainJob(shear=SHEAR[job.pop("material")], **job) for job in jobs.to_dict("records")]


def job_sheet(jobs: pd.DataFrame) -> pd.DataFrame:
    """As a user would type them."""
    sheet = jobs[["material", "thickness", "shape", "shots"]].assign(
        hole=[job.tip if job.shape == "round" else job.fields()["hole"] for job in plain_jobs(jobs)],
        guided=np.where(jobs.guided, "yes", "no"),
        ejector=np.where(jobs.ejector, "yes", "no"),
    )
    sheet.insert(0, "id", [f"J{number}" for number in range(1, len(jobs) + 1)])
    return sheet


def failing_order(count: int) -> pd.DataFrame:
    """An order list. Of three lines, one passes, one is too weak for its sheet, and one is not listed."""
    random, turn = np.random.default_rng(1978), np.arange(count) % 3
    tip = np.round(random.uniform(5, 7.5, count), 2)
    length = np.where(turn == 2, random.integers(51, 60, count), 60)
    share = np.where(turn == 1, random.uniform(0.6, 0.9, count), random.uniform(0.05, 0.2, count))
    return pd.DataFrame(
        {
            "id": [f"L{number}" for number in range(1, count + 1)],
            "part_number": list(map("SPAS8-{}-P{:.2f}".format, length, tip)),
            "quantity": random.integers(1, 9, count),
            "material": random.choice(["SPCC", "SAPH440", "SUS304"], count),
            "thickness": np.round(tip * share, 2),
            "shots": random.integers(100, 500, count) * 1000,
        }
    )
