"""Where a consultation stands: the live rows, their weights, and what is still open."""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from consult.inference import agenda, relevance, repairs, stopping
from consult.inference.endings import Ending, best_guess, ending_of
from consult.inference.lazy import lazy
from consult.inference.model import Model
from consult.inference.posteriors import class_posteriors
from consult.knowledge.matrix import Floats, Indices
from consult.knowledge.questions import members
from consult.knowledge.real_answers import RealAnswers
from consult.knowledge.space import Cube, Space

DONT_KNOW = 0
"""The mask that stands for "I don't know"."""

_LEAST_WEIGHT = 1e-200
"""No live row's weight falls below this, however many answers have gone against it."""


class Setting(NamedTuple):
    """What the user has said besides plain answers. It stays the same all through a plan."""

    skipped: frozenset[int] = frozenset()
    """Questions that are closed without a single answer: "don't know", "one of these", or a
    group that was skipped."""
    doubtful: frozenset[int] = frozenset()
    """The questions of each group in which one could not be answered."""
    rejected: frozenset[int] = frozenset()
    """Classes that are out."""


class Branch(NamedTuple):
    """Answers to one question that all lead to the same place."""

    answers: int
    probability: float

    @property
    def answer(self) -> int:
        """The number of one of them."""
        return (self.answers & -self.answers).bit_length() - 1


@dataclass(eq=False)
class State:
    """Never changed once made. It is a function of the set of answers."""

    model: Model
    heard: Cube
    """The cases that agree with every answer."""
    known: Cube
    """The cases that agree with every answer that cannot be wrong."""
    setting: Setting
    paid: frozenset[str]
    rows: Indices
    weights: Floats
    has_implications: bool = False
    """Whether a volunteered answer, by its only_if, narrows questions that are still open."""

    @classmethod
    def given(
        cls,
        model: Model,
        answers: Mapping[int, int],
        closed: Iterable[int] = (),
        rejected: Iterable[int] = (),
    ) -> "State":
        """The state after these answers, each a mask of the answers that may be the true one.

        The `closed` questions are not to be asked, and the `rejected` classes are out.
        """
        space, questions = model.space, model.questions
        heard = consistent(space, answers)
        known = heard
        if model.fallible:
            standing = {q: mask for q, mask in answers.items() if mask & space.cell(heard, q)}
            known = consistent(space, {q: m for q, m in standing.items() if q not in model.unsure})
        vague = frozenset(q for q, mask in answers.items() if mask.bit_count() != 1)
        groups = {questions[q].group for q in vague if answers[q] == DONT_KNOW} - {None}
        setting = Setting(
            vague.union(q for q in closed if q not in answers),
            frozenset(each.index for each in questions if each.group in groups),
            frozenset(rejected),
        )
        paid = frozenset(setup for q in answers if (setup := questions[q].setup) is not None)
        return cls._afresh(model, heard, known, *_shared(setting, paid))

    @classmethod
    def _afresh(
        cls, model: Model, heard: Cube, known: Cube, setting: Setting, paid: frozenset[str]
    ) -> "State":
        space, matrix = model.space, model.matrix
        kept = (row for row, index in enumerate(matrix.class_of) if index not in setting.rejected)
        rows = np.array(stopping.live_rows(model, known, kept), dtype=np.intp)
        rows = repairs.not_refuted(model, heard, rows)
        logs = np.log(np.maximum(matrix.weights[rows], _LEAST_WEIGHT))
        has_implications = bool(space.ambiguous_ways(heard))
        for question in space.tested(heard):
            left = space.cell(heard, question) & model.questions[question].any_answer
            if left not in (0, model.questions[question].any_answer):
                block = model.likelihoods.of_question(rows, question)
                logs += np.log(np.maximum(block[:, list(members(left))].sum(axis=1), _LEAST_WEIGHT))
                has_implications |= left.bit_count() > 1 and question not in setting.skipped
        weights = _normalised(np.exp(logs - logs.max(initial=-np.inf)))
        return cls(model, heard, known, setting, paid, rows, weights, has_implications)

    def after(self, question: int, answer: int) -> "State":
        """The state once an open question has had this one answer."""
        model = self.model
        cube = model.space.cube(question, 1 << answer)
        heard = self.heard & cube
        known = self.known if question in model.unsure else self.known & cube
        if question in model.in_only_ifs:
            heard = model.space.narrow(heard, self.heard)
            known = model.space.narrow(known, self.known) if model.fallible else heard
        setup = model.questions[question].setup
        paid = self.paid if setup is None else self.paid | {setup}
        if self.has_implications:
            return self._afresh(model, heard, known, self.setting, paid)
        chances = model.likelihoods.of_answer(self.rows, question, answer)
        (left,) = chances.nonzero()
        weights = _normalised((self.weights * chances).take(left))
        return State(model, heard, known, self.setting, paid, self.rows.take(left), weights)

    def chances(self, question: int, rows: Indices | None = None) -> Floats:
        """For each live row, or each of these, the chance of each answer to an open question."""
        block = self.model.likelihoods.of_question(self.rows if rows is None else rows, question)
        if self.has_implications:
            left = self.answers_left[question]
            block *= [left >> answer & 1 for answer in range(block.shape[1])]
            block /= np.maximum(block.sum(axis=1, keepdims=True), _LEAST_WEIGHT)
        return block

    def branches(self, question: int) -> list[Branch]:
        """The answers to an open question that some live row can give."""
        block = self.chances(question)
        marginals = (self.weights @ block).tolist()
        if (
            len(marginals) == 2
            or question in self.model.in_only_ifs
            or self.model.rates[question]
            or question in self.model.signed
        ):
            return [
                Branch(1 << answer, chance) for answer, chance in enumerate(marginals) if chance
            ]
        alike: dict[bytes, tuple[int, float]] = {}
        for answer, (chance, rows) in enumerate(zip(marginals, block.T > 0, strict=True)):
            if chance:
                answers, total = alike.get(key := rows.tobytes(), (0, 0.0))
                alike[key] = answers | 1 << answer, total + chance
        return [Branch(*branch) for branch in alike.values()]

    @property
    def skipped(self) -> frozenset[int]:
        return self.setting.skipped

    @property
    def costs(self) -> list[float]:
        """What each question would cost now, with its set-up if that is unpaid."""
        return self.model.costs(self.paid)

    @property
    def work(self) -> float:
        """About how much work it takes to make a state that follows this one, and to judge it."""
        model = self.model
        work = 35 + len(self.rows) * (1 + model.space.bits / 1000) + len(self.questions) / 2
        work += 5 * len(model.space.only_ifs) * (10 if self.has_implications else 1)
        if (
            model.may_guess
            and self.ruled
            and not model.repairs
            and (model.by_proof or model.matching.in_order)
        ):
            work += 40 * len(self.relevant) + 15 * len(self.rows)
        work += 2 * len(model.repairs)
        if model.signed or model.repairs:
            work += 50 + (25 + len(self.rows)) * len(model.matrix.frequencies) / 300
        return work

    @lazy
    def live(self) -> list[int]:
        return list(self.rows.tolist())

    @lazy
    def ruled(self) -> int:
        """How many of the live rows belong to rules. The fallbacks come after them."""
        return bisect_left(self.live, self.model.matrix.ruled)

    @lazy
    def answered(self) -> set[int]:
        """The questions that have a single answer, or do not apply."""
        space = self.model.space
        return {q for q in space.tested(self.heard) if space.cell(self.heard, q).bit_count() == 1}

    @lazy
    def answers_left(self) -> RealAnswers:
        """By question, the mask of the answers that can go with what has been heard."""
        return RealAnswers(self.model.space, self.heard)

    @lazy
    def repairs(self) -> list[int]:
        """Those that may still work."""
        return repairs.untried(self.model, self.heard, self.skipped, self.rows)

    @lazy
    def unproven(self) -> list[int]:
        return agenda.unproven(self)

    @lazy
    def relevant(self) -> list[int]:
        """Whether or not they can be asked now."""
        return agenda.relevant(self)

    @lazy
    def open(self) -> list[int]:
        """The relevant steps that can be taken now, and those that the others wait for."""
        return self.askable(self.relevant)

    @lazy
    def postponed(self) -> frozenset[int]:
        return agenda.postponed(self) if self.model.last or self.setting.doubtful else frozenset()

    @lazy
    def questions(self) -> list[int]:
        """What a strategy chooses from, in file order: those that are open, and not postponed."""
        later = self.postponed
        return [question for question in self.open if question not in later] if later else self.open

    def askable(self, wanted: list[int]) -> list[int]:
        return relevance.askable(self.model, self.heard, self.skipped, wanted)

    @lazy
    def posteriors(self) -> Floats:
        """A probability for each class, and last the probability that nothing fits."""
        return class_posteriors(self.model, self.heard, self.known, self.rows, self.weights)

    @property
    def may_hold_errors(self) -> bool:
        """Whether some answer so far may be wrong."""
        return self.heard != self.known

    @lazy
    def ending(self) -> Ending | None:
        """The verdict, if the consultation must stop here."""
        return ending_of(self)

    def likeliest_first(self, classes: Sequence[int]) -> tuple[int, ...]:
        if len(classes) < 2:
            return tuple(classes)
        order = (-self.posteriors.take(classes).round(12)).argsort(kind="stable")
        return tuple(map(classes.__getitem__, order.tolist()))

    @property
    def guess(self) -> Ending:
        return best_guess(self)

    def risk(self, ending: Ending) -> tuple[float, float]:
        """The chance that this ending is a wrong guess, and the expected loss."""
        if ending.status != "guessed":
            return 0.0, 0.0
        missed = self.posteriors.copy()
        missed[ending.classes[0] if ending.classes else -1] = 0
        priced = self.model.options.error_cost is not None
        return float(missed.sum()), float(missed @ self.model.error_costs) if priced else 0.0

    @lazy
    def loss(self) -> float:
        """What it costs to stop here; infinite where stopping is not allowed."""
        if self.model.options.error_cost is None:
            return 0.0 if self.ending else np.inf
        return self.risk(self.ending or self.guess)[1]

    @lazy
    def key(self) -> Hashable:
        """Equal for states whose futures are the same, whatever answers led to them."""
        model = self.model
        if ending := self.ending:
            return ending if ending.is_certain else (ending, self.heard, self.setting)
        if model.fallible or (model.kb.weighs and not self.repairs):
            return self.heard, self.setting, self.paid
        fields = model.history_fields | sum(model.space.fields[q] for q in self.skipped)
        rounded = (self.weights.view(np.int64) + (1 << 13)) >> 14
        rows = hash(self.rows.tobytes() + rounded.tobytes())
        return rows, tuple(self.open), self.heard & fields, self.setting, self.paid


@lru_cache(maxsize=1024)
def _shared(setting: Setting, paid: frozenset[str]) -> tuple[Setting, frozenset[str]]:
    """One copy of equal sets. Even empty, they would be half of each key that a planner keeps."""
    return setting, paid


def consistent(space: Space, answers: Mapping[int, int]) -> Cube:
    """The cases that agree with the answers, less any answer whose question cannot apply."""
    cube = space.everything
    dependent = [only_if.question for only_if in space.only_ifs if answers.get(only_if.question)]
    for question in answers.keys() - set(dependent):
        if answers[question] != DONT_KNOW:
            cube &= space.cube(question, answers[question])
    return space.take_in(cube, [space.cube(q, answers[q]) for q in dependent])[0]


def _normalised(weights: Floats) -> Floats:
    normalised: Floats = np.maximum(weights / (sum(weights.tolist()) or 1), _LEAST_WEIGHT)
    return normalised
