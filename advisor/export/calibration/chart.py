"""One steel's breakages and survivors, with the fit, its band and the handbook's curve."""

from typing import Literal

import numpy as np

from advisor.calibration.fitting import SteelResult
from advisor.export.blocks import Axis, Chart, Series
from advisor.export.job_list.job_columns import with_unit
from advisor.language.voice import Voice
from advisor.model.arrays import Array, first_of_each
from advisor.shop.fatigue_curves import Curve
from advisor.shop.rules import threshold

_BROKE, _SURVIVED, _FIT, _BAND, _HANDBOOK = "#C0392B", "#7F8C8D", "#1F4E79", "#6FA8DC", "#B7791F"
_Mark = Literal["line", "dashed", "dots", "rings", "crosses"]
_MOST_MARKS = 3000  # Excel draws more of them slowly, and they add nothing to see


def _traced(curve: Curve) -> tuple[Array, Array]:
    """The stress axis is linear, where a straight log-log segment bends."""
    shots = np.union1d(curve.shots, np.geomspace(curve.shots[0], curve.shots[-1], 24))
    return shots, curve.strength(shots)


def life_chart(result: SteelResult, reliability: float, voice: Voice) -> Chart:
    size, sections, series = voice.unit("stress")[1], result.sections, list[Series]()

    def add(key: str, shots: Array, stress: Array, mark: _Mark, colour: str, **fields: object) -> None:
        if len(shots):
            every = -(-len(shots) // _MOST_MARKS)
            x, y = shots[::every].tolist(), (stress[::every] / size).tolist()
            series.append(Series(voice(f"calibration.{key}", **fields), x, y, mark, colour))

    # A survivor is drawn once, at its more stressed section.
    whole = sections.take(~np.isin(sections.row, sections.row[sections.broke]))
    whole = whole.take(first_of_each(whole.row, -whole.stress))
    add("plot_survivors", whole.shots, whole.stress, "rings", _SURVIVED)
    tips, shoulders = (sections.take(sections.broke & (sections.shoulder == at)) for at in (False, True))
    add("plot_tips", tips.shots, tips.stress, "dots", _BROKE)
    add("plot_shoulders", shoulders.shots, shoulders.stress, "crosses", _BROKE)
    if fitted := result.fitted:
        band = fitted.band
        add("plot_median", band.median, band.stress, "dashed", _SURVIVED)
        outline = np.concatenate([band.low, band.high[::-1], band.low[:1]])
        around = np.concatenate([band.stress, band.stress[::-1], band.stress[:1]])
        add("plot_band", outline, around, "line", _BAND, confidence=threshold("confidence"))
        add("plot_curve", *_traced(fitted.curve), "line", _FIT, survival=reliability * 100)
    if handbook := result.handbook:
        add("plot_handbook", *_traced(handbook), "line", _HANDBOOK, steel=handbook.steel)

    x, y = (np.concatenate([getattr(each, axis) for each in series]) for axis in "xy")
    step = 10 ** np.floor(np.log10(y.max() / 2))
    return Chart(
        voice("calibration.plot_title", steel=result.name),
        Axis(
            voice("field.shots"),
            float(10 ** np.floor(np.log10(max(x.min(), 1)))),
            float(10 ** np.ceil(np.log10(min(x.max(), sections.shots.max() * 100)))),
            log=True,
            format="#,##0",
        ),
        Axis(
            with_unit(voice("calibration.stress"), "stress", voice),
            float(np.floor(y.min() / step) * step),
            float(np.ceil(y.max() / step) * step),
            format="#,##0",
        ),
        series,
        width=760,
        height=440,
    )
