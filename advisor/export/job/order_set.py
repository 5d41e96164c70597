"""The head of an answer: the verdict, the advised punch beside the cheapest, and the set to order."""

from advisor.export.blocks import Facts, Title, Tone
from advisor.export.job.wording import job_line, most_used, punch_line, punch_title
from advisor.language.note_table import marked
from advisor.language.sizes import outline_size
from advisor.language.voice import Voice
from advisor.model.advice import Advice, Checks, Punch


def other_punch_advised(advice: Advice) -> bool:
    return bool(advice.advised and advice.status == "ok" and advice.advised.punch != advice.punch)


def _marked(text: str, checks: Checks | None, voice: Voice) -> tuple[str, Tone]:
    """A marginal pass never looks like a plain one."""
    if checks and any(check.marginal for _, check in checks):
        return voice("answer.title_marginal", title=text, used=most_used(checks)), "warn"
    return text, "good"


def _verdict(advice: Advice, voice: Voice) -> tuple[str, Tone]:
    key: str = advice.status
    if key == "no_fit" and advice.remedies and "shots" in (first := advice.remedies[0]).change:
        key = "remedies.short_life" if first.code == "fewer_shots" else "remedies.short_life_with_change"
        return voice(key, part=punch_title(first.punch, voice), shots=first.change["shots"]), "warn"
    if advice.offered is not None:
        weak = advice.checks and any(check.verdict == "fail" for _, check in advice.checks)
        passing = "passes" if advice.checks else "unchecked"
        key = {"ok": passing, "fails": "fails" if advice.offered or weak else "not_offered"}.get(key, key)
    elif key == "ok" and not advice.part_number:
        key = "special"
    name = advice.part_number or (advice.punch and punch_title(advice.punch, voice))
    text = voice(f"answer.title_{key}", part=name)
    if key in ("unrated", "unchecked"):
        return text, "warn"
    return _marked(text, advice.checks, voice) if advice.status == "ok" else (text, "bad")


def headlines(advice: Advice, voice: Voice) -> list[Title]:
    """A punch that is strong enough, but too short for its die, does not look like a plain pass."""
    first, *others = _titles(advice, voice)
    conflicts = [note.text for note in marked(advice.notes, "stack_conflict")]
    if conflicts and advice.status == "ok" and advice.advised:
        # Only a title that reads as an order is replaced.
        is_order = advice.offered is None and not other_punch_advised(advice)
        text = voice("remedies.too_short", part=punch_title(advice.advised.punch, voice))
        first = Title(text if is_order else first.text, "warn", [*conflicts, *first.below])
    return [first, *others]


def _titles(advice: Advice, voice: Voice) -> list[Title]:
    """One title; or two, where the advised punch is another. A named punch's own verdict comes first."""
    advised, job = advice.advised, list(filter(None, [job_line(advice, voice)]))
    reasons = [" ".join(reason.text for reason in advised.reasons)] if advised and advised.reasons else []
    own = [punch_line(advice.punch, voice)] if advice.punch else []
    if not (advised and other_punch_advised(advice)):
        lead = Title(*_verdict(advice, voice), [*own, *job, *(reasons if advice.status == "ok" else [])])
        if not (cheapest := advice.cheapest):
            return [lead]
        text = voice("answer.title_cheapest", part=punch_title(cheapest.punch, voice))
        text, _ = _marked(text, cheapest.checks, voice)
        return [lead, Title(text, below=[punch_line(cheapest.punch, voice)])]

    text = voice("answer.title_advised", part=punch_title(advised.punch, voice))
    better, build = _marked(text, advised.checks, voice), punch_line(advised.punch, voice)
    if advice.offered is not None or not advice.punch:
        return [Title(*_verdict(advice, voice), [*own, *job]), Title(*better, [build, *reasons])]
    text = voice("answer.title_cheapest", part=punch_title(advice.punch, voice))
    cheap = Title(_marked(text, advice.checks, voice)[0], "warn", [*own, voice("answer.cheapest_is_ordered")])
    return [Title(*better, [build, *job, *reasons]), cheap]


def order_set(advice: Advice, voice: Voice) -> Facts:
    """What goes on the order and on the die's drawing. Where nothing passes, only the figures."""
    notes = {note.code: note.text for note in advice.notes}
    rows = [
        *(_to_order(advice, notes, voice) if advice.status == "ok" else []),
        *_figures(advice, notes, voice),
        ("stack", notes.get("stack_gap")),
    ]
    heading = voice("answer.set" if advice.status == "ok" and advice.checks else "answer.figures")
    return Facts([(voice(f"answer.row_{name}"), text) for name, text in rows if text], heading)


def _punch_to_order(advice: Advice, own: Punch, voice: Voice) -> str:
    """The advised punch is named too where the rest of the set holds for both."""
    name = punch_title(own, voice, in_full=True)
    if not (advice.advised and other_punch_advised(advice)) or advice.offered is not None:
        return voice.show(name)
    other = advice.advised.punch
    if any(getattr(own, size) != getattr(other, size) for size in ("tip_mm", "tip_width_mm", "length_mm")):
        return voice("answer.cheapest_only", cheapest=name)
    return voice("answer.either", advised=punch_title(other, voice, in_full=True), cheapest=name)


def _to_order(advice: Advice, notes: dict[str, str], voice: Voice) -> list[tuple[str, str | None]]:
    if not advice.punch or not advice.checks:
        return []
    punch, ordering = _punch_to_order(advice, advice.punch, voice), advice.ordering
    metric = advice.offered is None and advice.part_number and advice.punch.shank_mm.is_integer()
    if advice.job.quantity > 1:
        punch = voice("answer.so_many", part=punch, count=advice.job.quantity)
    spares = "answer.spares_without_wear" if "wear_not_counted" in notes else "answer.spares"
    return [
        ("punch", punch),
        ("inch", voice("answer.inch_punches") if metric and voice.units == "inch" else None),
        ("key_flat", notes.get("key_flat")),
        ("spares", voice(spares, count=ordering.spares) if ordering and ordering.spares else None),
        ("coating", next((note.text for note in marked(advice.notes, "coating")), None)),
        ("button", (ordering and ordering.button_die) or notes.get("no_button")),
    ]


def _figures(advice: Advice, notes: dict[str, str], voice: Voice) -> list[tuple[str, str | None]]:
    job, punch, opening = advice.job, advice.punch, advice.die_hole_mm
    if not (advice.force_n and opening and job.thickness_mm) or (gap := job.clearance_per_side_mm) is None:
        return []
    radius = (punch.radius_mm if punch else job.radius_mm) or 0
    width = advice.die_hole_width_mm
    from_shear = any(note.code == "matching_tensile" for note in advice.assumptions)
    key = "answer.strengths_about" if from_shear else "answer.strengths"
    strengths = notes.get("tensile_estimated") or voice(key, shear=job.shear_mpa, tensile=job.tensile_mpa)
    return [
        ("die_hole", voice.say(outline_size(bool(width), opening, width or 0, radius and radius + gap))),
        ("clearance", voice("answer.clearance", gap=gap, share=100 * gap / job.thickness_mm)),
        ("forces", voice("answer.forces", force=advice.force_n, stripping=advice.stripping_force_n)),
        ("sheet", strengths),
    ]
