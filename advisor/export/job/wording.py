"""A punch, a hole and a job, each in one line."""

from advisor.language.numbers import money
from advisor.language.sizes import outline_size
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advice, Checks, JobAsRead, Punch
from advisor.model.jobs import Jobs


def most_used(checks: Checks | None) -> float:
    return max(check.utilisation or 0 for _, check in checks) if checks else 0.0


def priced(line: str, punch: Punch, voice: Voice) -> str:
    if punch.price is None:
        return line
    return voice("answer.priced", punch=line, price=money(punch.price, punch.currency))


def _build(punch: Punch) -> dict[str, object]:
    sizes = {"shank": punch.shank_mm, "length": punch.length_mm, "tip_length": punch.tip_length_mm}
    return {"style": Message(f"words.{punch.style}_punch"), "steel": punch.steel, **sizes}


def punch_line(punch: Punch, voice: Voice) -> str:
    return priced(voice("answer.punch", **_build(punch)), punch, voice)


def punch_title(punch: Punch, voice: Voice, *, in_full: bool = False) -> str:
    """The part number. A punch made to order has none, so `in_full` gives its sizes."""
    if punch.part_number or not in_full:
        return punch.part_number or voice("answer.special")
    tip = outline_size(punch.shape != "round", punch.tip_mm, punch.tip_width_mm or 0, punch.radius_mm or 0)
    return voice("answer.made_to_order", punch=Message("answer.specification", tip=tip, **_build(punch)))


def hole_of(job: JobAsRead, voice: Voice) -> str:
    if job.hole_mm is None or job.shape is None:
        return ""
    size = outline_size(job.shape != "round", job.hole_mm, job.hole_width_mm or 0, job.radius_mm or 0)
    if job.shape == "round":
        return voice.say(size)
    return voice("words.shape_and_size", shape=Message(f"words.{job.shape}"), size=size)


def _sheet_text(
    material: str | None, shear: float | None, tensile: float | None, thickness: float | None, voice: Voice
) -> str:
    """A sheet with no name is called by its strength."""
    key = "answer.sheet_by_tensile" if tensile and tensile > 0 else "answer.sheet_by_shear"
    name = material or voice(key, shear=shear, tensile=tensile)
    return (
        voice.show(name, "material")
        if thickness is None
        else voice("answer.sheet", thickness=thickness, material=name)
    )


def sheet_of(job: JobAsRead, voice: Voice) -> str:
    return _sheet_text(job.material, job.shear_mpa, job.tensile_mpa, job.thickness_mm, voice)


def sheet_of_row(jobs: Jobs, row: int, voice: Voice) -> str:
    material = jobs.sheet[row].name if jobs.sheet[row] else jobs.material[row]
    return _sheet_text(material, jobs.shear[row], jobs.tensile[row], jobs.thickness[row], voice)


def numbered(remedies: list[str], voice: Voice) -> list[str]:
    """Several are alternatives, and must not read as steps."""
    if len(remedies) < 2:
        return remedies
    return [voice("remedies.option", number=at, remedy=text) for at, text in enumerate(remedies, 1)]


def job_line(advice: Advice, voice: Voice) -> str:
    job = advice.job
    if advice.force_n is None:
        return hole_of(job, voice) if job.thickness_mm is None else sheet_of(job, voice)
    key = "answer.job" if job.allowed_stress_mpa is None else "answer.job_no_life"
    line = voice(
        key, hole=hole_of(job, voice), sheet=sheet_of(job, voice), force=advice.force_n, shots=job.shots
    )
    return voice("answer.guided", job=line) if job.guided else line
