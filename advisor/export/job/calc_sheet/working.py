"""The checks as live formulas. The value stored with each is the engine's own."""

import math
from dataclasses import replace

from advisor.bundled_tables import rule
from advisor.checks import rating
from advisor.export.job.answer import verdict_word
from advisor.export.job.calc_sheet.fatigue import LiveCurve
from advisor.export.job.calc_sheet.figures import BLANK, Figure, Figures, Kind, Step, quoted
from advisor.export.job.calc_sheet.givens import inputs_state, inputs_usable, job_inputs, punch_constants
from advisor.language.voice import Message, Voice
from advisor.model import shapes
from advisor.model.arrays import HAIR
from advisor.model.jobs import Basis, Jobs
from advisor.model.punches import CHECKS, Punches, Ratings, Style, Verdict
from advisor.model.shapes import Shape
from advisor.shop.fatigue_curves import Curves
from advisor.strength.buckling import load_factor

# Perimeter, area and least second moment, each in the form that a handbook gives for that shape.
_SECTIONS = {
    Shape.ROUND: ("PI()*tip", "PI()*tip^2/4", "PI()*tip^4/64"),
    Shape.RECTANGLE: ("2*(tip+width)", "tip*width", "tip*width^3/12"),
    Shape.OBLONG: (
        "2*(tip-width)+PI()*width",
        "(tip-width)*width+PI()*width^2/4",
        "(tip-width)*width^3/12+PI()*width^4/64",
    ),
    Shape.ROUNDED: (
        "2*(tip+width)-(8-2*PI())*radius",
        "tip*width-(4-PI())*radius^2",
        "(tip-2*radius)*width^3/12+radius*(width-2*radius)^3/6+PI()*radius^4/4"
        "+4*(width-2*radius)*radius^3/3+PI()*radius^2*(width-2*radius)^2/4",
    ),
    Shape.FLATTED: (
        "2*tip*(angle+COS(angle))",
        "tip^2*(2*angle+SIN(2*angle))/4",
        "tip^4*(4*angle-SIN(4*angle))/128",
    ),
}


class Working:
    """For one job, its punch and their rating, each a batch of one.

    `objections` are the punch's faults that no input on the sheet can mend.
    """

    def __init__(
        self,
        job: Jobs,
        punch: Punches,
        rated: Ratings,
        objections: list[Message],
        curves: Curves,
        voice: Voice,
    ) -> None:
        self.job, self.punch, self.rated, self.voice = job, punch, rated, voice
        self.shape, self.headed = Shape(punch.shape[0]), punch.style[0] != Style.STRAIGHT
        self.figures = figures = Figures(voice)
        self.inputs, self.constants = job_inputs(figures, job), punch_constants(figures, job, punch)
        self.state, usable = inputs_state(figures, self.inputs), inputs_usable(figures, self.inputs)
        self.curve = LiveCurve(figures, curves, punch.steel, job.shots[0])
        self.sections = {
            "calcsheet.force_heading": self._force(),
            "words.tip": self._tip(),
            "words.shoulder": self._shoulder(),
            "words.buckling": self._buckling(),
            "calcsheet.verdict_heading": self._result(objections),
        }
        self.helpers = [usable, *self.curve.helpers]

    def _figure(self, name: str, symbol: str, kind: Kind, value: float, formula: str = "") -> Figure:
        return Figure(name, value, formula, kind, self.voice(f"calcsheet.{name}"), symbol)

    def _line(self, name: str, symbol: str, kind: Kind, value: float, formula: str, shown: str = "") -> Step:
        return self.figures.step(self._figure(name, symbol, kind, value, formula), shown)

    def _is_on(self, name: str) -> str:
        return f"{name}={self.figures.word('common.yes')}"

    def _less_pin(self, solid: str, bore: str) -> str:
        return f"{solid}-{bore}" if self.punch.pin_hole[0] else solid

    def _force(self) -> list[Step]:
        job, punch, rated, steps = self.job, self.punch, self.rated, []
        if job.basis[0] == Basis.TENSILE:
            steps.append(self._line("shear", "τ", "stress", job.shear[0], f"{rule('shear_ratio'):g}*tensile"))
        if self.shape == Shape.FLATTED:
            angle = math.asin(min(punch.tip_width[0] / punch.tip[0], 1))
            steps.append(self._line("angle", "θ", "number", angle, "ASIN(width/tip)"))
        cut, force = shapes.perimeter(*punch.outline)[0], "perimeter*thickness*shear"
        limit = "IF(ISNUMBER(own_limit),own_limit,IF(ISNUMBER(strength),strength," + quoted(BLANK) + "))"
        return [
            *steps,
            self._line("perimeter", "ℓ", "length", cut, _SECTIONS[self.shape][0]),
            self._line("force", "P", "force", rated.force[0], f"usable*{force}", force),
            self.curve.strength(rated.fatigue_limit[0] if math.isnan(job.allowed_stress[0]) else None),
            self._choice(self._figure("limit", "σa", "stress", rated.fatigue_limit[0], limit)),
        ]

    def _choice(self, figure: Figure, **fields: object) -> Step:
        words = self.voice(f"calcsheet.{figure.name}_rule", **fields)
        return self.figures.step(figure, rule=f"{figure.symbol} = {words}")

    def _check(self, part: str, load: str, limit: str) -> Step:
        at, word = CHECKS.index(part), self.figures.word
        used, name = self.rated.used[at, 0], f"{part}_used"
        formula = f"IF(ISNUMBER({limit}),{load}/{limit},{quoted(BLANK)})"
        step = self.figures.step(
            Figure(name, used, formula, "share", self.voice("calcsheet.used")), f"{load}/{limit}"
        )
        verdict = (
            f"IF(ISNA(usable),NA(),IF(ISNUMBER({name}),IF({name}>1+1E-12,{word('words.fail')},"
            f"IF({name}>{rule('marginal_share'):g},{word('words.marginal')},{word('words.pass')})),"
            f"{word('words.unrated')}))"
        )
        found = verdict_word(Verdict(self.rated.verdicts[at, 0]).word, used)
        return replace(step, remark=Figure(f"{part}_verdict", self.voice(f"words.{found}"), verdict))

    def _tip(self) -> list[Step]:
        punch, stress = self.punch, self.rated.tip_stress[0]
        area = (shapes.area(*punch.outline) - shapes.circle_area(punch.pin_hole))[0]
        return [
            self._line(
                "area", "A", "area", area, self._less_pin(_SECTIONS[self.shape][1], "PI()*pin_hole^2/4")
            ),
            self._line("tip_stress", "σ", "stress", stress, "force/area"),
            self.curve.life("tip", stress, self.rated.tip_life[0]),
            self._check("tip", "tip_stress", "limit"),
        ]

    def _shoulder(self) -> list[Step]:
        rated, voice = self.rated, self.voice
        if not self.headed:
            verdict = Figure("shoulder_verdict", voice("words.not_applicable"))
            return [Step(Figure("", None), voice("calcsheet.no_shoulder"), remark=verdict)]
        ring = "(shank^2-screw^2)" if self.punch.screw[0] else "shank^2"
        limit = f"IF(AND(ISNUMBER(limit),{self._is_on('tip_first')}),MIN(limit,tip_stress),limit)"
        stress = rated.shoulder_stress[0]
        return [
            self._line("shoulder_stress", "σw", "stress", stress, f"4*force*concentration/(PI()*{ring})"),
            self._choice(self._figure("shoulder_limit", "σwa", "stress", rated.shoulder_limit[0], limit)),
            self.curve.life("shoulder", stress, rated.shoulder_life[0]),
            self._check("shoulder", "shoulder_stress", "shoulder_limit"),
        ]

    def _buckling(self) -> list[Step]:
        job, rated, figures = self.job, self.rated, self.figures
        width, n = figures.by_name["tip" if self.shape == Shape.ROUND else "width"], rated.end_factor[0]
        ends = {end: rule(f"end_factor_{end}") for end in ("guided", "unguided", "free")}
        narrow = f"{width.name}<thickness-{HAIR / figures.unit('length')[1]:.15G}"
        unguided = f"IF({narrow},{ends['free']:g},{ends['unguided']:g})"
        end = f"IF({self._is_on('guided')},{ends['guided']:g},{unguided})"
        factor = load_factor(job.safety, job.safety_on_length)[0]
        moment = self._less_pin(_SECTIONS[self.shape][2], "PI()*pin_hole^4/64")
        return [
            self._line("moment", "I", "moment", rating.column_of(job, self.punch).tip_moment[0], moment),
            self._choice(self._figure("end_factor", "n", "factor", n, end), width=width.symbol, **ends),
            self._line(
                "tip_load", "Pt", "force", rated.tip_load[0], "end_factor*PI()^2*modulus*moment/tip_length^2"
            ),
            figures.step(
                self._figure("stepped", "P₁", "force", rated.whole_load[0] / n),
                rule=f"P₁: {self.voice('calcsheet.stepped_note')}",
            ),
            self._line("whole_load", "Pw", "force", rated.whole_load[0], "end_factor*stepped"),
            self._choice(
                self._figure(
                    "load_factor", "k", "factor", factor, f"IF({self._is_on('on_length')},safety^2,safety)"
                )
            ),
            self._line(
                "allowed_load", "Pa", "force", rated.allowed_load[0], "MIN(tip_load,whole_load)/load_factor"
            ),
            self._check("buckling", "force", "allowed_load"),
        ]

    def _result(self, objections: list[Message]) -> list[Step]:
        voice, word, rated = self.voice, self.figures.word, self.rated
        reaches = self.punch.tip_length[0] >= self.job.thickness[0] - HAIR
        short = f"tip_length<thickness-{HAIR / self.figures.unit('length')[1]:.15G}"
        reach = Figure(
            "reach_verdict",
            voice("words.pass" if reaches else "words.fail"),
            f"IF(ISNA(usable),NA(),IF({short},{word('words.fail')},{word('words.pass')}))",
        )
        lines = [(voice("calcsheet.reaches"), "B ≥ t", reach)]
        if objections:
            faults = " ".join(map(voice.say, objections))
            lines.append((voice("calcsheet.objections"), faults, Figure("fit_verdict", voice("words.fail"))))

        verdicts = [f"{part}_verdict" for part in CHECKS] + [verdict.name for *_, verdict in lines]
        worst = word("words.pass")
        for key in ("words.marginal", "words.unrated", "words.fail"):
            worst = f"IF(OR({','.join(f'{name}={word(key)}' for name in verdicts)}),{word(key)},{worst})"
        found = "unrated" if rated.unrated[0] else verdict_word("pass", rated.most_used[0])
        found = "fail" if rated.fails[0] or objections or not reaches else found

        first = word("words.tip")
        if self.headed:
            first = f"IF(shoulder_stress>tip_stress,{word('words.shoulder')},{first})"
        first = f"IF(buckling_verdict={word('words.fail')},{word('words.buckling')},{first})"
        lines += [
            (
                voice("result.weakest"),
                "",
                Figure("weakest", voice(f"words.{CHECKS[rated.weakest[0]]}"), first),
            ),
            (voice("calcsheet.overall"), "", Figure("overall_verdict", voice(f"words.{found}"), worst)),
        ]
        return [Step(Figure("", None, label=label), text, remark=verdict) for label, text, verdict in lines]
