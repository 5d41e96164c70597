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


def seeded_jobs(count: int) -> tuple[pd.DataFrame, list[PlainJob]]:
    """The sheet, and the same jobs for the plain loop."""
    random = np.random.default_rng(1978)
    drawn = 2 * count
    width = np.round(random.uniform(1.0, 4.0, drawn) ** 2, 2)
    shape = random.choice(list(SHAPES), drawn, p=list(SHAPES.values()))
    jobs = pd.DataFrame(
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
    plain = [PlainJob(shear=SHEAR[job.pop("material")], **job) for job in jobs.to_dict("records")]
    sheet = jobs[["material", "thickness", "shape", "shots"]].assign(
        hole=[job.tip if job.shape == "round" else job.fields()["hole"] for job in plain],
        guided=np.where(jobs.guided, "yes", "no"),
        ejector=np.where(jobs.ejector, "yes", "no"),
    )
    sheet.insert(0, "id", [f"J{number}" for number in range(1, count + 1)])
    return sheet, plain
