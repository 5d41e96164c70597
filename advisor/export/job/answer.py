"""One job's answer as blocks: what to order, then why, then what was assumed."""

import math

from advisor.export.blocks import Block, Column, Facts, Grid, Lines, Title, Tone
from advisor.language.numbers import hole_text, money, percent
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advice, ForceCheck, JobAsRead, Limits, Option, Punch, StressCheck, Window
from advisor.model.arrays import down_to_step, up_to_step
from advisor.model.jobs import Jobs


def verdict_tones(voice: Voice) -> dict[str, Tone]:
    tones: dict[str, Tone] = {
        "pass": "good",
        "marginal": "warn",
        "unrated": "warn",
        "caution": "warn",
        "fail": "bad",
    }
    return {voice(f"words.{word}"): tone for word, tone in tones.items()}


def status_tones(voice: Voice) -> dict[str, Tone]:
    tones: dict[str, Tone] = {
        "ok": "good",
        "unrated": "warn",
        "no_fit": "bad",
        "fails": "bad",
        "invalid": "bad",
    }
    return {voice(f"words.status_{word}"): tone for word, tone in tones.items()}


def verdict_word(verdict: str, *, marginal: bool = False, advisory: bool = False) -> str:
    """An advisory check never fails the punch, so it does not say "fail"."""
    return "caution" if advisory and verdict == "fail" else "marginal" if marginal else verdict


def punch_line(punch: Punch, voice: Voice) -> str:
    sizes = {"shank": punch.shank_mm, "length": punch.length_mm, "tip_length": punch.tip_length_mm}
    line = voice("answer.punch", style=Message(f"words.{punch.style}_punch"), steel=punch.steel, **sizes)
    return (
        line
        if punch.price is None
        else voice("answer.priced", punch=line, price=money(punch.price, punch.currency))
    )


def hole_of(job: JobAsRead, voice: Voice) -> str:
    if job.hole_mm is None or job.shape is None:
        return ""
    size = hole_text(job.shape != "round", job.hole_mm, job.hole_width_mm or 0, job.radius_mm or 0)
    text = (
        voice("words.outline", shape=Message(f"words.{job.shape}"), size=size)
        if job.shape != "round"
        else f"{size} mm"
    )
    return (
        f"{text} ({voice.show(job.hole_mm, 'length')})"
        if voice.units == "inch" and job.shape == "round"
        else text
    )


def sheet_text(material: str | None, shear: float | None, thickness: float | None, voice: Voice) -> str:
    """A sheet with no name is called by its strength."""
    name = material or voice("answer.sheet_by_shear", shear=shear)
    return (
        voice.show(name) if thickness is None else voice("answer.sheet", thickness=thickness, material=name)
    )


def sheet_of(job: JobAsRead, voice: Voice) -> str:
    return sheet_text(job.material, job.shear_mpa, job.thickness_mm, voice)


def sheet_of_row(jobs: Jobs, row: int, voice: Voice) -> str:
    material = jobs.sheet[row].name if jobs.sheet[row] else jobs.material[row]
    return sheet_text(material, jobs.shear[row], jobs.thickness[row], voice)


def job_line(advice: Advice, voice: Voice) -> str:
    job = advice.job
    if advice.force_n is None:
        return hole_of(job, voice) if job.thickness_mm is None else sheet_of(job, voice)
    key = "answer.job" if job.allowed_stress_mpa is None else "answer.job_no_life"
    line = voice(
        key, hole=hole_of(job, voice), sheet=sheet_of(job, voice), force=advice.force_n, shots=job.shots
    )
    return voice("answer.guided", job=line) if job.guided else line


def life_of(check: StressCheck | ForceCheck, voice: Voice) -> str:
    if not isinstance(check, StressCheck) or check.life_text is None:
        return ""
    return voice("answer.extrapolated", life=check.life_text) if check.extrapolated else check.life_text


def checks_grid(advice: Advice, voice: Voice) -> Grid:
    """Of the answer's punch, or of the nearest where nothing fits."""
    checks = dict((advice.nearest or advice).checks or ()) | advice.advisory_checks

    def figures(check: StressCheck | ForceCheck) -> list[str]:
        if isinstance(check, StressCheck):
            kind, pair = "stress", (check.stress_mpa, check.allowed_mpa)
        else:
            kind, pair = "force", (check.force_n, check.allowed_n)
        return ["" if value is None else voice.show(value, kind) for value in pair]

    loads, limits = zip(*map(figures, checks.values()), strict=True)
    verdicts = [
        verdict_word(check.verdict, marginal=check.marginal, advisory=name in advice.advisory_checks)
        for name, check in checks.items()
    ]
    return Grid(
        [
            Column(voice("answer.check"), [voice(f"words.{name}") for name in checks]),
            Column(voice("answer.load"), loads, "0"),
            Column(voice("answer.limit"), limits, "0"),
            Column(voice("answer.used"), [check.utilisation for check in checks.values()], "0%"),
            Column(
                voice("answer.verdict"), [voice(f"words.{w}") for w in verdicts], tones=verdict_tones(voice)
            ),
            Column(voice("answer.life"), [life_of(check, voice) for check in checks.values()], prose=True),
        ]
    )


def window_facts(window: Window, shaped: bool, voice: Voice) -> list[tuple[str, str]]:
    facts = []
    for name in ("min_tip", "max_thickness", "min_shank", "max_tip_length", "max_length"):
        if (size := getattr(window, f"{name}_mm")) is not None:
            shown = voice.show(_safe_side(size, name.startswith("min"), voice), "length")
            if name == "min_tip" and shaped and window.min_tip_width_mm:
                shown += f" × {voice.show(_safe_side(window.min_tip_width_mm, True, voice), 'length')}"
            if name == "max_thickness" and (alone := window.max_thickness_tip_mm or 0) > size * 1.01:
                shown = voice("answer.tip_alone", limit=shown, alone=_safe_side(alone, False, voice))
            facts.append((voice(f"answer.{name}"), shown))
    return facts


def _safe_side(size: float, is_least: bool, voice: Voice) -> float:
    """To three digits, away from the failing side."""
    unit = voice.unit("length")[1]
    step = max(10 ** (math.floor(math.log10(size / unit)) - 2), 1e-3) * unit
    return float((up_to_step if is_least else down_to_step)(size, step))


def option_line(option: Option, voice: Voice) -> str:
    punch, checks = option.punch, option.checks
    used = max(check.utilisation or 0 for _, check in checks) if checks else 0
    style = Message(f"words.{punch.style}_punch")
    line = voice("answer.option", why=option.text, style=style, steel=punch.steel, used=percent(used))
    return (
        line
        if punch.price is None
        else voice("answer.priced", punch=line, price=money(punch.price, punch.currency))
    )


def headline(advice: Advice, voice: Voice) -> Title:
    below = [punch_line(advice.punch, voice)] if advice.punch else []
    below += filter(None, [job_line(advice, voice)])
    key: str = advice.status
    if advice.offered is not None:
        weak = advice.checks and any(check.verdict == "fail" for _, check in advice.checks)
        key = {"ok": "passes", "fails": "fails" if advice.offered or weak else "not_offered"}.get(key, key)
    tone: Tone = "warn" if advice.marginal or advice.status == "unrated" else "good"
    return Title(
        voice(f"answer.title_{key}", part=advice.part_number),
        tone if advice.status in ("ok", "unrated") else "bad",
        below,
    )


def remedy_lines(advice: Advice, voice: Voice) -> Lines:
    remedies = [remedy.text for remedy in advice.remedies]
    if advice.ordering:
        remedies += [substitute.text for substitute in advice.ordering.substitutes]
        if advice.ordering.from_stock:
            remedies.append(voice("answer.on_shelf", count=advice.ordering.from_stock))
    if advice.status == "no_fit" and not remedies:
        remedies = [voice("answer.no_remedy")]
    return Lines(remedies, voice("answer.options" if advice.status == "ok" else "answer.remedies"))


def answer_blocks(advice: Advice, voice: Voice) -> list[Block]:
    blocks: list[Block] = [headline(advice, voice), Lines([problem.text for problem in advice.problems])]
    shown = advice.nearest or advice
    if advice.nearest:
        nearest = advice.nearest.punch
        blocks.append(
            Title(voice("answer.nearest", part=nearest.part_number), below=[punch_line(nearest, voice)])
        )
    if shown.checks and shown.punch and advice.force_n:
        blocks.append(checks_grid(advice, voice))
        facts = [(voice("result.weakest"), voice(f"words.{advice.weakest}"))]
        blocks.append(
            Facts(facts + window_facts(advice.window or Window(), shown.punch.shape != "round", voice))
        )
    return [
        *blocks,
        remedy_lines(advice, voice),
        Facts(
            [(each.punch.part_number or "", option_line(each, voice)) for each in advice.alternatives],
            voice("answer.also_fits"),
        ),
        Lines([note.text for note in advice.notes], voice("answer.notes")),
        Lines(
            ["; ".join(note.text for note in advice.assumptions)] if advice.assumptions else [],
            voice("answer.assumed"),
        ),
    ]


def limits_blocks(limits: Limits, voice: Voice) -> list[Block]:
    job, punch = limits.job, limits.punch
    below = [", ".join(filter(None, (hole_of(job, voice), sheet_of(job, voice))))]
    if limits.allowed_mpa:
        below.append(voice("answer.allowed", stress=limits.allowed_mpa))
    if punch:
        below.insert(0, punch_line(punch, voice))
    subject = (punch.part_number or voice("answer.special")) if punch else limits.steel
    return [
        Title(voice("answer.title_limits", subject=subject), below=below),
        Facts(window_facts(limits, job.hole_width_mm is not None, voice)),
        Lines([voice("answer.limits_meaning"), *(note.text for note in limits.notes)], voice("answer.notes")),
        Lines(["; ".join(note.text for note in limits.assumptions)], voice("answer.assumed")),
    ]
