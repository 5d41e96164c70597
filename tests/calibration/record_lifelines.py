"""Rewrites lifelines.json. lifelines needs pandas below 3, so run this in an environment of its own:

pip install lifelines
python tests/calibration/record_lifelines.py
"""

import json
from pathlib import Path

if __name__ == "__main__":
    import lifelines
    import numpy as np
    import pandas as pd
    from simulated import COMPARED, STRESS, simulate

    fits = []
    for seed, punches in COMPARED:
        stress, shots, broke = simulate(seed, punches)
        frame = pd.DataFrame({"x": np.log(stress / STRESS), "shots": shots, "broke": broke})
        model = lifelines.LogNormalAFTFitter(alpha=0.1).fit(frame, "shots", "broke")
        life = model.predict_percentile(pd.DataFrame({"x": [0.0]}), p=0.9)
        fits.append(
            {
                "seed": seed,
                "punches": punches,
                "total_shots": shots.sum(),
                "slope": -model.params_["mu_", "x"],
                "slope_interval": sorted(-model.confidence_intervals_.loc["mu_", "x"]),
                "scatter": np.exp(model.params_["sigma_", "Intercept"]),
                "median": np.exp(model.params_["mu_", "Intercept"]),
                "life_90": np.asarray(life).item(),
            }
        )
    record = {"lifelines": lifelines.__version__, "fits": fits}
    Path(__file__).with_name("lifelines.json").write_text(json.dumps(record, indent=2) + "\n")
