"""What a calibration shows, in the terminal, as a workbook and as JSON, and its curve file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.calibration.evidence import Evidence
from advisor.calibration.fitting import Fitted, SteelResult, handbook_slope
from advisor.calibration.likelihood import Interval
from advisor.export.blocks import Block, Column, DataSheet, Facts, Grid, Lines, Page, Title
from advisor.export.calibration.chart import life_chart
from advisor.export.cells import listed
from advisor.export.job.records import note, number
from advisor.export.job_list.job_columns import field_header, with_unit
from advisor.export.job_list.report import Origin
from advisor.language.lists import some_of
from advisor.language.note_table import marked
from advisor.language.voice import Message, Voice
from advisor.model.arrays import Array
from advisor.model.calibration import Calibration, CurveFit, CurvePoint, FittedLife, RowLeftOut, SteelFit
from advisor.resources import __version__
from advisor.shop.fatigue_curves import CURVE_FILE_VERSION, Curve
from advisor.shop.rules import threshold

_MOST_LISTED = 20


@dataclass(frozen=True)
class CalibrationReport:
    evidence: Evidence
    fits: Sequence[SteelResult]
    reliability: float
    left_out: Mapping[int, Sequence[Message]]  # by row
    carried_over: Sequence[Curve]  # from --curves, for steels that the log gives no curve
    origin: Origin
    voice: Voice

    @property
    def all_ok(self) -> bool:
        return not self.left_out and all(result.fitted for result in self.fits)

    def curves(self) -> list[Curve]:
        """Empty when the log gives none, so that no file is written."""
        fitted = [replace(r.fitted.curve, source=self._source(r)) for r in self.fits if r.fitted]
        return [*fitted, *self.carried_over] if fitted else []

    def _source(self, result: SteelResult) -> str:
        counts, survival = {"breakages": result.breakages, "punches": result.punches}, self.reliability * 100
        return self.voice("calibration.source", file=self.origin.name, survival=survival, **counts)

    def _ids(self, rows: Sequence[int]) -> str:
        return self.voice.say(some_of(self.evidence.log.jobs.id[list(rows)].tolist()))

    def _steel_notes(self, fitted: Fitted) -> list[Message]:
        if not len(fitted.outliers):
            return fitted.notes
        return [*fitted.notes, Message("calibration.outliers", ids=self._ids(fitted.outliers.tolist()))]

    def _notes(self) -> list[Message]:
        log, results, found = self.evidence.log, self.evidence.results, []
        used = np.isin(np.arange(len(log.jobs)), self.evidence.sections.row)
        if lost := sum(log.outcome[row] in ("tip", "shoulder", None) for row in self.left_out):
            found.append(Message("calibration.breakages_lost", count=lost))
        if log.unused:
            found.append(Message("calibration.unused", ids=self._ids(log.unused)))
        if len(several := np.flatnonzero(used & (log.jobs.quantity > 1))):
            found.append(Message("calibration.counted_once", ids=self._ids(several.tolist())))
        for remark in marked(results.cautions, "stress"):
            if len(rows := np.flatnonzero(remark.rows & used)):
                text = remark.at(int(rows[0]))
                found.append(Message("report.for_example", id=log.jobs.id[rows[0]], text=text))
        if self.curves():
            if self.carried_over:
                found.append(Message("calibration.carried", steels=[c.steel for c in self.carried_over]))
            found += [Message("calibration.survivors_too"), Message("calibration.meaning")]
        return found

    def _lives(self, result: SteelResult, fitted: Fitted) -> Grid:
        voice, band, handbook = self.voice, fitted.band, result.handbook

        def shots(header: str, life: Array) -> Column:
            return Column(header, self.evidence.results.shop.curves.shown_life(life).tolist(), "#,##0")

        confidence = threshold("confidence")
        stress = (band.stress / voice.unit("stress")[1]).tolist()
        columns = [
            Column(with_unit(voice("calibration.stress"), "stress", voice), stress, "#,##0"),
            shots(voice("calibration.median"), band.median),
            shots(voice("calibration.fitted", survival=self.reliability * 100), band.life),
            shots(voice("calibration.interval_from", confidence=confidence), band.low),
            shots(voice("calibration.interval_to"), band.high),
            shots(voice("calibration.written"), fitted.curve.life(band.stress)),
        ]
        if handbook:
            columns.append(shots(voice("calibration.handbook"), handbook.life(band.stress)))
        return Grid(columns, voice("answer.life"))

    def _facts(self, result: SteelResult, fitted: Fitted) -> Facts:
        voice, line, confidence = self.voice, fitted.line, threshold("confidence")

        def estimate(value: float, interval: Interval, places: int) -> str:
            value_text, low, high = (f"{each:.{places}f}" for each in (value, *interval))
            return voice("calibration.estimate", value=value_text, low=low, high=high, confidence=confidence)

        handbook, (low, high) = result.handbook, fitted.curve.covered
        if fitted.slope_interval:
            slope = estimate(line.slope, fitted.slope_interval, 1)
        else:
            slope = voice("calibration.slope_kept", slope=line.slope, steel=handbook and handbook.steel)
        rows = [
            (voice("calibration.slope"), slope),
            (voice("calibration.scatter"), estimate(line.scatter, fitted.scatter_interval, 2)),
            (voice("calibration.covered"), voice("calibration.range", low=low, high=high)),
        ]
        return Facts(rows)

    def _steel_blocks(self, result: SteelResult) -> list[Block]:
        voice, fitted = self.voice, result.fitted
        counts = voice("calibration.counts", punches=result.punches, breakages=result.breakages)
        if fitted is None:
            why = [counts, voice.show(result.refusal)]
            return [Title(voice("calibration.title_refused", steel=result.name), "bad", why)]
        key = "calibration.title_fitted" if fitted.slope_interval else "calibration.title_level"
        return [
            Title(voice(key, steel=result.name), "warn" if fitted.notes else "good", [counts]),
            self._facts(result, fitted),
            self._lives(result, fitted),
            Lines([voice.say(note) for note in self._steel_notes(fitted)]),
        ]

    def _closing(self) -> list[Block]:
        voice = self.voice
        faults = [voice.say(fault) for row in sorted(self.left_out) for fault in self.left_out[row]]
        if (more := len(faults) - _MOST_LISTED) > 0:
            faults[_MOST_LISTED:] = [voice("calibration.more_faults", count=more)]
        return [
            Lines(faults, voice("calibration.left_out", count=len(self.left_out))),
            Lines([voice.say(note) for note in self._notes()], voice("answer.notes")),
        ]

    def brief(self) -> list[Block]:
        return [*(block for result in self.fits for block in self._steel_blocks(result)), *self._closing()]

    def with_charts(self) -> list[Block]:
        return [*(block for result in self.fits for block in self._plotted(result)), *self._closing()]

    def _plotted(self, result: SteelResult) -> list[Block]:
        return [*self._steel_blocks(result), life_chart(result, self.reliability, self.voice)]

    def _rows(self) -> list[Column]:
        """Each row of the log, with the stresses that the fit took from it."""
        voice, log, results = self.voice, self.evidence.log, self.evidence.results
        used = np.isin(np.arange(len(log.jobs)), self.evidence.sections.row)

        def stress(key: str, values: Array) -> Column:
            shown = listed(values / voice.unit("stress")[1], used)
            return Column(with_unit(voice(key), "stress", voice), shown, "#,##0")

        def typed(name: str) -> Column:
            cells = self.origin.typed.get(name, [None] * len(used))
            return Column(voice(f"field.{name}"), [cell and str(cell) for cell in cells])

        thickness = listed(log.jobs.thickness / voice.unit("length")[1], used)
        faults = [" ".join(map(voice.say, self.left_out.get(row, ()))) or None for row in range(len(used))]
        for row in log.unused:
            faults[row] = voice("calibration.unused", ids=self._ids([row]))
        return [
            Column(voice("field.id"), listed(log.jobs.id)),
            typed("part_number"),
            Column(voice("field.steel"), listed(results.shop.steels.name[results.punches.steel], used)),
            Column(voice("field.material"), listed(log.jobs.material)),
            Column(field_header("thickness", voice), thickness, "0.0###"),
            stress("result.shear_used", log.jobs.shear),
            stress("result.tip_stress", results.ratings["tip"].demand),
            stress("result.shoulder_stress", results.ratings["shoulder"].demand),
            Column(voice("field.shots"), listed(log.jobs.shots, log.jobs.gave("shots")), "#,##0"),
            typed("outcome"),
            Column(voice("calibration.why_left_out"), faults, prose=True),
            *self.origin.carried,
        ]

    def sheets(self) -> list[Page | DataSheet]:
        voice, origin, widths = self.voice, self.origin, (16, 14, 16, 16, 14, 16, 14)
        reading = [voice.say(message) for message in (*origin.columns_read, *origin.notices)]
        version = voice("report.version", version=__version__)
        summary: list[Block] = [
            Title(voice("calibration.title", file=origin.name), below=[version]),
            *self.brief(),
            Lines([voice("calibration.method"), voice("report.method")], voice("report.source_method")),
            Lines(reading, voice("report.reading")),
        ]
        plots = [Page(result.name, self._plotted(result), widths) for result in self.fits]
        return [
            Page(voice("report.sheet_summary"), summary, widths),
            *plots,
            DataSheet(voice("calibration.sheet_log"), self._rows(), frozen_columns=2),
        ]

    def _steel_record(self, result: SteelResult) -> SteelFit:
        notes = self._steel_notes(result.fitted) if result.fitted else []
        return SteelFit(
            steel=result.name,
            punches=result.punches,
            breakages=result.breakages,
            refusal=result.refusal and note(result.refusal, self.voice),
            fit=result.fitted and _fit_record(result.fitted, result.handbook),
            notes=[note(each, self.voice) for each in notes],
        )

    def record(self) -> Calibration:
        return Calibration(
            status="ok" if self.all_ok else "partial" if self.curves() else "no_fit",
            reliability=self.reliability,
            confidence=threshold("confidence"),
            steels=list(map(self._steel_record, self.fits)),
            left_out=[
                RowLeftOut(id=self.evidence.log.jobs.id[row], error=" ".join(map(self.voice.say, faults)))
                for row, faults in sorted(self.left_out.items())
            ],
            notes=[note(each, self.voice) for each in self._notes()],
        )


def _fit_record(fitted: Fitted, handbook: Curve | None) -> CurveFit:
    curve, points = fitted.curve, zip(fitted.curve.shots, fitted.curve.stress, strict=True)
    return CurveFit(
        slope=fitted.line.slope,
        slope_interval=list(map(number, fitted.slope_interval)) if fitted.slope_interval else None,
        handbook_slope=handbook_slope(handbook),
        scatter=fitted.line.scatter,
        scatter_interval=list(fitted.scatter_interval),
        lives=[
            FittedLife(stress_mpa=stress, median_shots=median, shots=life, low_shots=low, high_shots=high)
            for stress, median, life, low, high in zip(*fitted.band, strict=True)
        ],
        covered_mpa=list(curve.covered),
        points=[CurvePoint(shots=int(shots), stress_mpa=stress) for shots, stress in points],
    )


def _plain(value: float) -> float:
    return int(value) if value == int(value) else round(float(value), 6)


def curve_columns(curves: Sequence[Curve]) -> list[Column]:
    """The curve file. Every release must read it, so its headers and units never follow --lang or --units.

    Every row is whole in itself, so that sorting or deleting rows loses nothing.
    """
    rows = [
        (CURVE_FILE_VERSION, curve.steel, *map(_plain, (shots, stress, *curve.covered)), curve.source)
        for curve in curves
        for shots, stress in zip(curve.shots, curve.stress, strict=True)
    ]
    names = ("version", "steel", "shots", "stress (MPa)", "covered_from (MPa)", "covered_to (MPa)", "source")
    return [Column(name, [row[at] for row in rows], prose=name == "source") for at, name in enumerate(names)]
