"""What a die rule is: where a finished die breaks it, how grave that is, and what to say."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from advisor.die.project import cuts_named
from advisor.language.lists import some_of
from advisor.language.voice import Message

if TYPE_CHECKING:
    from advisor.die.die import Die

Severity = Literal["fault", "caution"]
MOST_NAMED = 8


class Breach(NamedTuple):
    """The ids of one cut, of a pair, or of none for the die as a whole. A negative gap is an overlap."""

    holes: tuple[str, ...] = ()
    gap: float | None = None


@dataclass(frozen=True)
class DieRule:
    """Its labels are `die.<name>`, `die.plan_<name>` for its marks and, for a fault, `die.fault_<name>`."""

    name: str
    # A die with a fault is not ready.
    severity: Severity
    find: Callable[["Die"], list[Breach]]
    # The least gap that the rule allows.
    least: Callable[["Die"], float] | None = None
    # In place of `die.<name>`, which gets `{holes}` and `{least}`. It is given that list of the holes.
    say: Callable[["Die", Message], list[Message]] | None = None
    marked: bool = True


@dataclass(frozen=True)
class Finding:
    """A rule that a die breaks."""

    rule: DieRule
    breaches: list[Breach]
    messages: list[Message]

    @classmethod
    def of(cls, rule: DieRule, die: "Die") -> "Finding | None":
        if not (breaches := rule.find(die)):
            return None
        holes, least = named(breaches), rule.least and rule.least(die)
        plain = [Message(f"die.{rule.name}", holes=holes, least=least)]
        return cls(rule, breaches, rule.say(die, holes) if rule.say else plain)

    @property
    def is_fault(self) -> bool:
        return self.rule.severity == "fault"


def of_the_die(name: str, severity: Severity, said: Callable[["Die"], list[Message]]) -> DieRule:
    """A rule about no hole, which is broken where there is something to say."""
    return DieRule(name, severity, lambda die: [Breach() for _ in said(die)], say=lambda die, _: said(die))


def named(breaches: Sequence[Breach]) -> Message:
    """The tightest first."""
    if all(each.gap is None and len(each.holes) < 2 for each in breaches):
        return cuts_named([hole for each in breaches for hole in each.holes])
    said = []
    for holes, gap in sorted(breaches, key=lambda each: round(each.gap or 0, 3))[:MOST_NAMED]:
        first, second = cuts_named(holes[:1]), cuts_named(holes[1:])
        if gap is None:
            said.append(Message("die.both", first=first, second=second))
        elif len(holes) < 2:
            said.append(Message("die.hole_gap", hole=first, gap=max(gap, 0.0)))
        else:
            key = "die.pair_touch" if abs(gap) < 5e-4 else "die.pair_overlap" if gap < 0 else "die.pair"
            said.append(Message(key, first=first, second=second, gap=abs(gap)))
    return some_of(said, len(breaches))
