"""What a diagnosis shows."""

import numpy as np

from advisor.diagnosis.causes import Cause
from advisor.diagnosis.finding import Finding
from advisor.diagnosis.replacements import Replacement
from advisor.export.blocks import Block, Facts, Lines, Title
from advisor.export.job import answer
from advisor.export.job.records import punch_records
from advisor.export.job.wording import job_line, punch_line
from advisor.language.note_table import marked
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advice
from advisor.model.diagnosis import Diagnosis, FailureCause, LastingPunch
from advisor.shop.shop import Shop


def _cause(cause: Cause, voice: Voice) -> FailureCause:
    return FailureCause(
        code=cause.code,
        text=voice(f"diagnose.cause_{cause.code}"),
        look_at=voice(f"diagnose.look_{cause.code}"),
        cure=voice(f"diagnose.cure_{cause.code}"),
        sign=cause.sign and voice.say(cause.sign),
        cure_inferred=cause.cure_inferred,
        source=cause.source or None,
    )


def _lasting(option: Replacement, finding: Finding, shop: Shop, voice: Voice) -> LastingPunch:
    (punch,) = punch_records(option.punch, shop)
    assert punch
    life = None if np.isnan(option.life) else float(shop.curves.shown_life(option.life))
    said = [voice(f"diagnose.seat_{option.seat}"), voice("diagnose.changes", changes=option.changes)]
    if life is not None:
        said.append(voice("diagnose.lasting_life", life=shop.curves.life_message(life)))
    if option.ratings.marginal[0] and option.ratings.passes[0]:
        said[-1] = voice("remedies.but_marginal", remedy=said[-1], used=option.ratings.most_used[0])
    if option.life / finding.shortfall < finding.wanted <= option.life:
        likely = shop.curves.shown_life(option.life / finding.shortfall)
        said.append(voice("diagnose.falls_short", life=shop.curves.life_message(float(likely))))
    return LastingPunch(
        punch=punch, seat=option.seat, life_shots=None if life is None else int(life), text=" ".join(said)
    )


def _reason(finding: Finding, shop: Shop) -> Message:
    factor = shop.rules["explained_life_factor"]
    if finding.verdict == "in_die" and finding.predicted is None:
        return Message("diagnose.why_no_buckling")
    if finding.verdict == "in_die" and (finding.predicted or 0) >= shop.rules["most_shots"]:
        return Message("diagnose.why_low_stress")
    if finding.verdict == "fatigue" and (finding.after or 0) > factor * (finding.predicted or 0):
        return Message("diagnose.why_outlived")
    return Message(f"diagnose.why_{finding.verdict}", factor=factor)


def diagnosis_record(finding: Finding, shop: Shop, voice: Voice) -> Diagnosis:
    return Diagnosis(
        symptom=finding.symptom.name,
        after_shots=None if finding.after is None else int(finding.after),
        predicted_shots=None if finding.predicted is None else int(finding.predicted),
        explained=finding.explained,
        causes=[_cause(cause, voice) for cause in finding.causes],
        text=voice.say(_reason(finding, shop)),
        lasting=[_lasting(option, finding, shop, voice) for option in finding.lasting],
    )


def _opening(finding: Finding, found: Diagnosis, advice: Advice, shop: Shop, voice: Voice) -> list[Block]:
    assert advice.punch
    name = advice.part_number or voice("diagnose.own_punch")
    facts = [(voice("diagnose.symptom"), voice(finding.symptom.label))]
    if finding.after is not None:
        facts.append((voice("diagnose.lasted"), voice("diagnose.shots", shots=finding.after)))
    if finding.predicted is not None:
        life = shop.curves.life_message(finding.predicted)
        outside = getattr(advice.checks, finding.symptom.check).extrapolated
        key = "diagnose.life_extrapolated" if outside else "diagnose.life"
        facts.append((voice("diagnose.predicted"), voice(key, life=life)))
    facts += [
        (voice("diagnose.punch"), f"{name}: {punch_line(advice.punch, voice)}"),
        (voice("diagnose.job"), job_line(advice, voice)),
    ]
    title = Title(
        voice(f"diagnose.title_{finding.verdict}"), "bad" if found.explained else "warn", [found.text]
    )
    return [title, Facts(facts)]


def _cause_blocks(causes: list[FailureCause], heading: str, voice: Voice) -> list[Block]:
    blocks: list[Block] = [Title(voice(f"diagnose.{heading}"), below=[voice("diagnose.causes_order")])]
    for number, cause in enumerate(causes, 1):
        cure = voice("diagnose.inferred", cure=cause.cure) if cause.cure_inferred else cause.cure
        rows = [("sign", cause.sign), ("look", cause.look_at), ("cure", cure)]
        shown = [(voice(f"diagnose.{name}"), text) for name, text in rows if text]
        blocks.append(Facts(shown, f"{number}. {cause.text}"))
    return blocks if causes else []


def _stronger_blocks(
    finding: Finding, found: Diagnosis, advice: Advice, shop: Shop, voice: Voice
) -> list[Block]:
    """Where no punch will do by itself, the changes to the job that `check` has found."""
    heading = voice("diagnose.lasting" if found.explained else "diagnose.lasting_too", shots=finding.wanted)
    if found.lasting:
        return [Facts([(each.punch.part_number or "", each.text) for each in found.lasting], heading)]
    weak = advice.checks and any(check.verdict == "fail" for _, check in advice.checks)
    if not (found.explained or weak):
        return []
    lines = [voice("diagnose.none_lasts")]
    if finding.second_best:
        best = _lasting(finding.second_best, finding, shop, voice)
        lines.append(voice("diagnose.second_best", part=best.punch.part_number, text=best.text))
    return [Lines([*lines, *(remedy.text for remedy in advice.remedies)], heading)]


def diagnosis_blocks(
    finding: Finding, found: Diagnosis, advice: Advice, shop: Shop, voice: Voice
) -> list[Block]:
    stronger = _stronger_blocks(finding, found, advice, shop, voice)
    if found.explained:
        advised = [*stronger, *_cause_blocks([c for c in found.causes if c.source], "also_check", voice)]
    else:
        advised = [*_cause_blocks(found.causes, "causes", voice), *stronger]
    notes = [note.text for note in marked(advice.notes, "life")]
    if "clearance" in [note.code for note in advice.assumptions]:
        notes.append(voice("diagnose.give_clearance"))
    return [
        *_opening(finding, found, advice, shop, voice),
        Lines([note.text for note in marked(advice.notes, "mistyped")], voice("report.check_first")),
        *advised,
        answer.checks_grid(advice, voice),
        Lines([*(problem.text for problem in advice.problems), *notes], voice("answer.notes")),
        answer.background(answer.notes_of(advice.model_copy(update={"notes": []})), voice),
    ]
