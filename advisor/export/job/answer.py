"""One job's answer as blocks: what to order, then why, then what was assumed."""

import math
from typing import NamedTuple

from advisor.export.blocks import Block, Column, Facts, Grid, Lines, Title, Tone
from advisor.export.job.order_set import headlines, order_set
from advisor.export.job.wording import hole_of, most_used, numbered, priced, punch_line, punch_title, sheet_of
from advisor.language.note_table import marked, note_table, row_of, unmarked
from advisor.language.sizes import outline_size
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advice, ForceCheck, Limits, Note, Option, StressCheck, Window
from advisor.model.arrays import down_to_step, up_to_step


def _tone(word: str) -> Tone:
    if word in ("pass", "ok"):
        return "good"
    return "warn" if word in ("marginal", "unrated", "caution") else "bad"


def verdict_tones(voice: Voice) -> dict[str, Tone]:
    words = ("pass", "marginal", "unrated", "caution", "fail")
    return {voice(f"words.{word}"): _tone(word) for word in words}


def status_tones(voice: Voice) -> dict[str, Tone]:
    words = ("ok", "unrated", "no_fit", "fails", "invalid", "marginal")
    return {voice(f"words.status_{word}"): _tone(word) for word in words}


def verdict_word(verdict: str, *, marginal: bool = False, advisory: bool = False) -> str:
    """An advisory check never fails the punch, so it does not say "fail"."""
    return "caution" if advisory and verdict == "fail" else "marginal" if marginal else verdict


def life_of(check: StressCheck | ForceCheck, voice: Voice) -> str:
    if not isinstance(check, StressCheck) or check.life_text is None:
        return ""
    endless = check.life_text == voice("words.life_over", shots=check.life_shots or 0)
    life = voice("words.not_the_limit") if endless else check.life_text
    return voice("answer.extrapolated", life=life) if check.extrapolated else life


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
    columns = [
        Column(voice("answer.check"), [voice(f"words.{name}") for name in checks]),
        Column(voice("answer.load"), loads, "0"),
        Column(voice("answer.limit"), limits, "0"),
        Column(voice("answer.used"), [check.utilisation for check in checks.values()], "0%"),
        Column(voice("answer.verdict"), [voice(f"words.{w}") for w in verdicts], tones=verdict_tones(voice)),
        Column(voice("answer.life"), [life_of(check, voice) for check in checks.values()], prose=True),
    ]
    return Grid(columns)


def window_facts(window: Window, shaped: bool, voice: Voice) -> list[tuple[str, str]]:
    facts = []
    for name in ("min_tip", "max_thickness", "min_shank", "max_tip_length", "max_length"):
        if (size := getattr(window, f"{name}_mm")) is not None:
            shown = voice.show(_safe_side(size, name.startswith("min"), voice), "length")
            if name == "min_tip" and shaped and window.min_tip_width_mm:
                length, width = (_safe_side(side, True, voice) for side in (size, window.min_tip_width_mm))
                shown = voice.say(outline_size(True, length, width, 0))
            if name == "max_thickness" and (alone := window.max_thickness_tip_mm or 0) > size * 1.01:
                shown = voice("answer.tip_alone", limit=shown, alone=_safe_side(alone, False, voice))
            facts.append((voice(f"answer.{name}"), shown))
    return facts


def punch_window(advice: Advice, voice: Voice) -> Facts:
    """Of the answer's punch or the nearest, without the limits that its shape would never let it reach."""
    punch, window = (advice.nearest or advice).punch, advice.window
    if not (punch and window):
        return Facts([])
    out_of_reach = {
        "max_tip_length_mm": (window.max_tip_length_mm or 0) > punch.length_mm - advice.job.plate_mm,
        "min_shank_mm": (window.min_shank_mm or 0) < punch.tip_mm,
    }
    window = window.model_copy(update={name: None for name, beyond in out_of_reach.items() if beyond})
    heading = voice("answer.window", part=punch_title(punch, voice), steel=punch.steel)
    return Facts(window_facts(window, punch.shape != "round", voice), heading)


def _safe_side(size: float, is_least: bool, voice: Voice) -> float:
    """To three digits, away from the failing side."""
    unit = voice.unit("length")[1]
    step = max(10 ** (math.floor(math.log10(size / unit)) - 2), 1e-3) * unit
    return float((up_to_step if is_least else down_to_step)(size, step))


def option_line(option: Option, voice: Voice) -> str:
    punch, checks = option.punch, option.checks
    marginal = checks and any(check.marginal for _, check in checks)
    key = "answer.option_marginal" if marginal else "answer.option"
    style = Message(f"words.{punch.style}_punch")
    line = voice(key, why=option.text, style=style, steel=punch.steel, used=most_used(checks))
    return priced(line, punch, voice)


def runners_up(advice: Advice) -> list[Option]:
    """Those that the headline has not shown."""
    shown = [each.punch for each in (advice.advised, advice.cheapest) if each]
    return [each for each in advice.alternatives if each.punch not in shown]


class SortedNotes(NamedTuple):
    cautions: list[Note]
    routine: list[Note]
    from_shop_file: list[Note]  # assumptions that are never folded away
    assumed: list[Note]


def notes_of(advice: Advice) -> SortedNotes:
    notes, codes = unmarked(advice.notes, "in_set"), {note.code for note in advice.notes}
    if advice.status == "ok" and advice.advised:
        notes = unmarked(notes, "in_headline")
    folded = sorted(marked(notes, "routine"), key=lambda note: list(note_table()).index(note.code))
    folded += [note for note in reversed(notes) if row_of(note).covered_by in codes]
    own = [note for note in advice.assumptions if row_of(note).subject == "shop_file"]
    cautions = [note for note in notes if note not in folded]
    return SortedNotes(cautions, folded, own, [note for note in advice.assumptions if note not in own])


def caution_lines(notes: SortedNotes, voice: Voice) -> Lines:
    return Lines([note.text for note in notes.cautions], voice("answer.cautions"))


def routine_line(notes: SortedNotes, voice: Voice) -> str:
    return "; ".join(voice(f"tags.{note.code}") for note in notes.routine)


def assumed_facts(assumptions: list[Note], voice: Voice) -> Facts:
    said: dict[str, list[str]] = {each: [] for each in ("shop_file", "sheet", "punch", "die", "method")}
    for note in assumptions:
        said[row_of(note).subject or "method"].append(note.text)
    rows = [(voice(f"answer.about_{subject}"), "; ".join(texts)) for subject, texts in said.items() if texts]
    return Facts(rows, voice("answer.assumed"))


def background(notes: SortedNotes, voice: Voice) -> Facts:
    """What was not given, a line for each subject, and what is true of most jobs."""
    assumed = assumed_facts([*notes.from_shop_file, *notes.assumed], voice)
    routine = [(voice("answer.routine"), routine_line(notes, voice))] if notes.routine else []
    return Facts([*assumed.rows, *routine], assumed.heading)


def remedy_lines(advice: Advice, voice: Voice) -> Lines:
    remedies = numbered([remedy.text for remedy in advice.remedies], voice)
    if advice.ordering:
        remedies += [substitute.text for substitute in advice.ordering.substitutes]
        if advice.ordering.from_stock:
            remedies.append(voice("answer.on_shelf", count=advice.ordering.from_stock))
        if coming := advice.ordering.on_order:
            part = voice("order.so_many", count=coming, part=advice.part_number)
            remedies.append(voice("order.on_their_way", parts=part))
    if advice.status == "no_fit" and not remedies:
        remedies = [voice("answer.no_remedy")]
    return Lines(remedies, voice("answer.options" if advice.status == "ok" else "answer.remedies"))


def answer_blocks(advice: Advice, voice: Voice) -> list[Block]:
    """The set to order, the checks, and the cautions. Where the answer is no, the cause and remedies lead."""
    remedies, notes, shown = remedy_lines(advice, voice), notes_of(advice), advice.nearest or advice
    passes = advice.status == "ok"
    blocks: list[Block] = [*headlines(advice, voice), Lines([problem.text for problem in advice.problems])]
    blocks += [order_set(advice, voice)] if passes else [remedies]
    if nearest := advice.nearest and advice.nearest.punch:
        title = voice("answer.nearest", part=nearest.part_number)
        blocks.append(Title(title, below=[punch_line(nearest, voice)]))
    limits = Facts([])
    if shown.checks and shown.punch and advice.force_n:
        blocks.append(checks_grid(advice, voice))
        window = punch_window(advice, voice)
        weakest = voice("answer.breaks_first"), voice(f"words.{advice.weakest}")
        limits = Facts([weakest, *window.rows], window.heading)
    others = [(each.punch.part_number or "", option_line(each, voice)) for each in runners_up(advice)]
    return [
        *blocks,
        caution_lines(notes, voice),
        remedies if passes else order_set(advice, voice),
        Facts(others, voice("answer.also_fits")),
        limits,
        background(notes, voice),
    ]


def limits_blocks(limits: Limits, voice: Voice) -> list[Block]:
    job, punch = limits.job, limits.punch
    below = [", ".join(filter(None, (hole_of(job, voice), sheet_of(job, voice))))]
    if limits.allowed_mpa:
        below.append(voice("answer.allowed", stress=limits.allowed_mpa))
    if punch:
        below.insert(0, punch_line(punch, voice))
    subject = punch_title(punch, voice) if punch else limits.steel
    return [
        Title(voice("answer.title_limits", subject=subject), below=below),
        Facts(window_facts(limits, job.hole_width_mm is not None, voice)),
        Lines([voice("answer.limits_meaning"), *(note.text for note in limits.notes)], voice("answer.notes")),
        assumed_facts(limits.assumptions, voice),
    ]
