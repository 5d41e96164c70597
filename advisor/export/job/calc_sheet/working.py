"""The checks as live formulas. The value stored with each is the engine's own."""

import math
from dataclasses import replace

from advisor.checks import CHECKS, DECIDING
from advisor.checks.check import Check, FigureKind, Measure
from advisor.checks.rating import Ratings, Verdict
from advisor.checks.section_formulas import SECTION_FORMULAS
from advisor.checks.trial import Trial
from advisor.export.job.answer import verdict_word
from advisor.export.job.calc_sheet.fatigue import LiveCurve
from advisor.export.job.calc_sheet.figures import BLANK, Figure, Figures, Step, quoted
from advisor.export.job.calc_sheet.givens import inputs_state, inputs_usable, job_inputs, punch_constants
from advisor.language.voice import Message, Voice
from advisor.model.arrays import HAIR
from advisor.model.jobs import Basis, Jobs
from advisor.model.punches import Punches
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop


class Working:
    """For one job, its punch and their rating, each a batch of one.

    `objections` are the punch's faults that no input on the sheet can mend.
    """

    def __init__(
        self, job: Jobs, punch: Punches, rated: Ratings, objections: list[Message], shop: Shop, voice: Voice
    ) -> None:
        self.job, self.punch, self.rated, self.shop, self.voice = job, punch, rated, shop, voice
        self.shape, self.trial = Shape(punch.shape[0]), Trial.of(job, punch, shop)
        self.figures = figures = Figures(voice)
        self.inputs, self.constants = job_inputs(figures, job), punch_constants(figures, self.trial, punch)
        self.state, usable = inputs_state(figures, self.inputs), inputs_usable(figures, self.inputs)
        self.curve = LiveCurve(figures, shop.curves, punch.steel, job.shots[0])
        self.hair = f"{HAIR / figures.unit('length')[1]:.15G}"
        self.sections = {
            "calcsheet.force_heading": self._force(),
            **{f"words.{check.name}": self._check(check) for check in CHECKS},
            "calcsheet.verdict_heading": self._result(objections),
        }
        self.helpers = [usable, *self.curve.helpers]

    def applies(self, name: str) -> bool:
        return bool(self.rated[name].verdict[0] != Verdict.NOT_APPLICABLE)

    def _figure(self, name: str, symbol: str, kind: FigureKind, value: float, formula: str = "") -> Figure:
        return Figure(name, value, formula, kind, self.voice(f"calcsheet.{name}"), symbol)

    def _line(
        self, name: str, symbol: str, kind: FigureKind, value: float, formula: str, shown: str = ""
    ) -> Step:
        return self.figures.step(self._figure(name, symbol, kind, value, formula), shown)

    def _force(self) -> list[Step]:
        job, punch, rated, steps = self.job, self.punch, self.rated, []
        if job.basis[0] == Basis.TENSILE:
            formula = f"{self.shop.rules['shear_ratio']:g}*tensile"
            steps.append(self._line("shear", "τ", "stress", job.shear[0], formula))
        if self.shape == Shape.FLATTED:
            angle = math.asin(min(punch.tip_width[0] / punch.tip[0], 1))
            steps.append(self._line("angle", "θ", "number", angle, "ASIN(width/tip)"))
        cut, force = self.trial.load_case.tip.perimeter[0], "perimeter*thickness*shear"
        limit = "IF(ISNUMBER(own_limit),own_limit,IF(ISNUMBER(strength),strength," + quoted(BLANK) + "))"
        return [
            *steps,
            self._line("perimeter", "ℓ", "length", cut, SECTION_FORMULAS[self.shape].perimeter),
            self._line("force", "P", "force", rated.force[0], f"usable*{force}", force),
            self.curve.strength(rated.fatigue_limit[0] if math.isnan(job.allowed_stress[0]) else None),
            self._choice(self._figure("limit", "σa", "stress", rated.fatigue_limit[0], limit)),
        ]

    def _choice(self, figure: Figure, **fields: object) -> Step:
        words = self.voice(f"calcsheet.{figure.name}_rule", **fields)
        return self.figures.step(figure, rule=f"{figure.symbol}{' =' if figure.formula else ':'} {words}")

    def _check(self, check: Check) -> list[Step]:
        voice, rating, steps = self.voice, self.rated[check.name], []
        if not self.applies(check.name):
            verdict = Figure(f"{check.name}_verdict", voice("words.not_applicable"))
            return [Step(Figure("", None), voice(f"calcsheet.no_{check.name}"), remark=verdict)]
        measure = Measure(rating.demand, rating.capacity, rating.details)
        yes = self.figures.word("common.yes")
        for line in check.lines(self.trial, self.shape, measure):
            formula = line.formula.replace("[yes]", yes).replace("[hair]", self.hair)
            figure = self._figure(line.name, line.symbol, line.kind, line.value, formula)
            if line.is_given:
                self.constants.append(self.figures.add(figure))
            elif line.rule is None:
                steps.append(self.figures.step(figure))
            else:
                steps.append(self._choice(figure, **line.rule))
        if check.fatigue:
            steps.append(self.curve.life(check.name, rating.demand[0], rating.life[0]))
        return [*steps, self._verdict(check)]

    def _verdict(self, check: Check) -> Step:
        rating, word, name = self.rated[check.name], self.figures.word, f"{check.name}_used"
        load, limit = check.compares
        formula = f"IF(ISNUMBER({limit}),{load}/{limit},{quoted(BLANK)})"
        used = Figure(name, rating.used[0], formula, "share", self.voice("calcsheet.used"))
        over, under = word("words.caution"), word("words.pass")
        if not check.caution:
            over = word("words.fail")
            under = f"IF({name}>{self.shop.rules['marginal_share']:g},{word('words.marginal')},{under})"
        rated = f"IF({name}>1+1E-12,{over},{under})"
        verdict = f"IF(ISNA(usable),NA(),IF(ISNUMBER({name}),{rated},{word('words.unrated')}))"
        found = verdict_word(
            Verdict(rating.verdict[0]).word, marginal=rating.marginal[0], advisory=bool(check.caution)
        )
        remark = Figure(f"{check.name}_verdict", self.voice(f"words.{found}"), verdict)
        return replace(self.figures.step(used, f"{load}/{limit}"), remark=remark)

    def _weakest(self) -> Figure:
        """As `Ratings.weakest` has it."""
        word, applying = self.figures.word, [check for check in DECIDING if self.applies(check.name)]
        first, *others = [check for check in applying if check.fatigue]
        formula, earlier = word(f"words.{first.name}"), first.compares[0]
        for check in others:
            formula = f"IF({check.compares[0]}>MAX({earlier}),{word(f'words.{check.name}')},{formula})"
            earlier += f",{check.compares[0]}"
        for check in reversed([check for check in applying if not check.fatigue]):
            formula = f"IF({check.name}_verdict={word('words.fail')},{word(f'words.{check.name}')},{formula})"
        return Figure("weakest", self.voice(f"words.{self.rated.weakest[0]}"), formula)

    def _result(self, objections: list[Message]) -> list[Step]:
        voice, word, rated = self.voice, self.figures.word, self.rated
        reaches = self.punch.tip_length[0] >= self.job.thickness[0] - HAIR
        short = f"tip_length<thickness-{self.hair}"
        reach = Figure(
            "reach_verdict",
            voice("words.pass" if reaches else "words.fail"),
            f"IF(ISNA(usable),NA(),IF({short},{word('words.fail')},{word('words.pass')}))",
        )
        lines = [(voice("calcsheet.reaches"), "B ≥ t", reach)]
        if objections:
            faults = " ".join(map(voice.say, objections))
            lines.append((voice("calcsheet.objections"), faults, Figure("fit_verdict", voice("words.fail"))))

        verdicts = [f"{check.name}_verdict" for check in DECIDING] + [verdict.name for *_, verdict in lines]
        worst = word("words.pass")
        for key in ("words.marginal", "words.unrated", "words.fail"):
            worst = f"IF(OR({','.join(f'{name}={word(key)}' for name in verdicts)}),{word(key)},{worst})"
        found = "unrated" if rated.unrated[0] else verdict_word("pass", marginal=rated.marginal[0])
        found = "fail" if rated.fails[0] or objections or not reaches else found

        lines += [
            (voice("answer.breaks_first"), "", self._weakest()),
            (voice("calcsheet.overall"), "", Figure("overall_verdict", voice(f"words.{found}"), worst)),
        ]
        return [Step(Figure("", None, label=label), text, remark=verdict) for label, text, verdict in lines]
