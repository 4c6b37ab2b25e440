"""How one class stands against the answers, taken at face value."""

from typing import Literal, NamedTuple

from consult.consultation.explanations.evidence import Weight, weights_for
from consult.consultation.explanations.reasons import Examiner, Reason
from consult.consultation.position import Position
from consult.knowledge.base import Class, Rule
from consult.knowledge.space import Cube, Space

Standing = Literal["proven", "open", "contradicted"]

_MOST_RULES = 5


class RuleAccount(NamedTuple):
    number: int
    """Its place among the rules of its class, from 1."""
    note: str | None
    reason: Reason


class Account(NamedTuple):
    """The rules that decide a class's standing, and how the signs weigh."""

    subject: Class
    standing: Standing
    rules: tuple[RuleAccount, ...]
    rules_left_out: int
    probability: float
    """0 for a class that is no longer a candidate."""
    beaten_by: Class | None
    """The class that wins instead, whether or not this one fits."""
    weights: tuple[Weight, ...]
    compared_with: Class | None
    """The leading class, if the weights are against that one and not against all the others."""
    is_fallback: bool
    """Whether it stands without a rule: by signs alone, or as the `otherwise` class."""


def account_of(position: Position, subject: Class, *, as_leader: bool = False) -> Account:
    standing, deciding = _of_rules(position, subject, subject.rules)
    is_fallback = bool(subject.fallbacks) and standing != "proven"
    if is_fallback:
        standing, deciding = _of_fallbacks(position, subject)
    examiner, every_rule = Examiner(position), (*subject.rules, *subject.fallbacks)
    rules = tuple(
        RuleAccount(every_rule.index(rule) + 1, rule.note, examiner.examine(rule.condition))
        for rule in deciding[:_MOST_RULES]
    )
    beaten = standing != "contradicted" and subject.id not in (
        *position.candidates,
        *position.rejected,
    )
    leader = next((each.subject for each in position.leaders(1)), subject)
    rival = None if as_leader or leader is subject else leader
    return Account(
        subject,
        standing,
        rules,
        len(deciding) - len(rules),
        position.candidates.get(subject.id, 0.0),
        _winner(position) if beaten else None,
        weights_for(position.state.model, position.applying, subject, rival),
        rival,
        is_fallback,
    )


def _of_rules(
    position: Position, subject: Class, rules: tuple[Rule, ...]
) -> tuple[Standing, list[Rule]]:
    space, heard = position.kb.space, position.state.heard
    live = [rule for rule in rules if any(space.has_case(cube & heard) for cube in rule.cubes)]
    if not live:
        tested = space.tested(heard)
        return "contradicted", sorted(rules, key=lambda rule: _misses(space, rule, heard, tested))
    if proven := [rule for rule in live if space.covers(rule.cubes, heard)]:
        return "proven", proven
    return "proven" if space.covers(subject.cubes, heard) else "open", live


def _of_fallbacks(position: Position, subject: Class) -> tuple[Standing, list[Rule]]:
    """Their conditions are only the signs that never occur, which matter only if they did."""
    standing, deciding = _of_rules(position, subject, subject.fallbacks)
    if standing == "contradicted":
        return standing, deciding
    alone = (
        subject.otherwise and len(position.state.live) == 1 and subject.id in position.candidates
    )
    return "proven" if alone else "open", []


def _misses(space: Space, rule: Rule, heard: Cube, tested: list[int]) -> int:
    """How many of the tested questions the rule's nearest row disagrees on."""
    counts = (sum(not cube & heard & space.fields[q] for q in tested) for cube in rule.cubes)
    return min(counts, default=len(tested) + 1)


def _winner(position: Position) -> Class | None:
    """A candidate that is sure to fit: one that is proven, or else the verdict's."""
    candidates = [position.kb.classes[name] for name in position.candidates]
    proven = (each for each in candidates if each.id in position.proven)
    return next(proven, candidates[0] if len(candidates) == 1 else None)
