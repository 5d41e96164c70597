"""Prints the bias and coverage that docs/calibration.md gives:

python tests/calibration/measure_coverage.py
"""

LOGS = 300

if __name__ == "__main__":
    import numpy as np
    from simulated import SCATTER, SLOPE, simulate, true_life

    from advisor.calibration.evidence import Sections
    from advisor.calibration.fitting import fit_steels
    from advisor.shop.shop import Shop

    for punches in (30, 80, 300):
        found, breakages = [], []
        for seed in range(LOGS):
            stress, shots, broke = simulate(seed, punches)
            at = np.arange(2 * punches)
            sections = Sections(
                at % punches, at * 0 + Shop().steels.find("SKD11"), at >= punches, stress, shots, broke
            )
            breakages.append(broke.sum())
            if fitted := fit_steels(sections, 0.9, Shop())[0].fitted:
                band, middle = fitted.band, len(fitted.band.stress) // 2
                true = true_life(band.stress[middle], 0.9)
                slopes, scatters = fitted.slope_interval, fitted.scatter_interval
                found.append(
                    {
                        "life bias": np.log(band.life[middle] / true),
                        "written bias": np.log(fitted.curve.life(band.stress[middle]) / true),
                        "slope bias": np.log(fitted.line.slope / SLOPE) if slopes else np.nan,
                        "life covered": band.low[middle] <= true <= band.high[middle],
                        "slope covered": slopes[0] <= SLOPE <= slopes[1] if slopes else np.nan,
                        "scatter covered": scatters[0] <= SCATTER <= scatters[1],
                        "own slope": bool(slopes),
                    }
                )
        print(f"{punches} punches, {np.mean(breakages):.0f} breakages: {len(found)} of {LOGS} logs fitted")
        for name in found[0]:
            mean = np.nanmean([each[name] for each in found])
            print(f"  {name}: {np.expm1(mean) if 'bias' in name else mean:.1%}", flush=True)
