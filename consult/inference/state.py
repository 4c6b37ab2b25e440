"""Where a consultation stands: the live rows, their weights, and what is still open."""

from bisect import bisect_left
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from consult.inference import relevance, stopping, weighing
from consult.inference.lazy import lazy
from consult.inference.model import Model
from consult.inference.options import DEFAULT_CONFIDENCE, LEAST_BITS
from consult.inference.posteriors import class_posteriors
from consult.knowledge.matrix import Floats, Indices
from consult.knowledge.questions import members
from consult.knowledge.space import Cube, Space

Status = Literal["concluded", "no_match", "undecided", "guessed"]

DONT_KNOW = 0
"""The mask that stands for "I don't know"."""

_LEAST_WEIGHT = 1e-200
"""No live row's weight falls below this, however many answers have gone against it."""


class Ending(NamedTuple):
    """A verdict, by class index."""

    status: Status
    classes: tuple[int, ...]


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
    skipped: frozenset[int]
    """Questions that are closed without a single answer: "don't know", or "one of these"."""
    paid: frozenset[str]
    rows: Indices
    weights: Floats
    has_implications: bool = False
    """Whether a volunteered answer, by its only_if, narrows questions that are still open."""

    @classmethod
    def given(cls, model: Model, answers: Mapping[int, int]) -> "State":
        """The state after these answers, each a mask of the answers that may be the true one."""
        space = model.space
        heard = consistent(space, answers)
        known = heard
        if model.fallible:
            standing = {q: mask for q, mask in answers.items() if mask & space.cell(heard, q)}
            known = consistent(space, {q: m for q, m in standing.items() if not model.rates[q]})
        skipped = frozenset(q for q, mask in answers.items() if mask.bit_count() != 1)
        paid = frozenset(setup for q in answers if (setup := model.questions[q].setup) is not None)
        return cls._afresh(model, heard, known, skipped, paid)

    @classmethod
    def _afresh(
        cls, model: Model, heard: Cube, known: Cube, skipped: frozenset[int], paid: frozenset[str]
    ) -> "State":
        space, matrix = model.space, model.matrix
        rows = np.array(stopping.live_rows(model, known), dtype=np.intp)
        logs = np.log(np.maximum(matrix.weights[rows], _LEAST_WEIGHT))
        has_implications = space.ambiguous_only_if(heard) is not None
        for question in space.tested(heard):
            left = space.cell(heard, question) & model.questions[question].any_answer
            if left not in (0, model.questions[question].any_answer):
                block = model.likelihoods.heard[rows, matrix.columns(question)]
                logs += np.log(np.maximum(block[:, list(members(left))].sum(axis=1), _LEAST_WEIGHT))
                has_implications |= left.bit_count() > 1 and question not in skipped
        weights = _normalised(np.exp(logs - logs.max(initial=-np.inf)))
        return cls(model, heard, known, skipped, paid, rows, weights, has_implications)

    def after(self, question: int, answer: int) -> "State":
        """The state once an open question has had this one answer."""
        model = self.model
        cube = model.space.cube(question, 1 << answer)
        heard = self.heard & cube
        known = self.known if model.rates[question] else self.known & cube
        if question in model.in_only_ifs:
            heard = model.space.narrow(heard)
            known = model.space.narrow(known) if model.fallible else heard
        setup = model.questions[question].setup
        paid = self.paid if setup is None else self.paid | {setup}
        if self.has_implications:
            return self._afresh(model, heard, known, self.skipped, paid)
        chances = model.likelihoods.heard[:, model.matrix.starts[question] + answer].take(self.rows)
        (left,) = chances.nonzero()
        weights = _normalised((self.weights * chances).take(left))
        return State(model, heard, known, self.skipped, paid, self.rows.take(left), weights)

    def chances(self, question: int) -> Floats:
        """For each live row, the chance of hearing each answer to an open question."""
        block = self.model.likelihoods.heard[self.rows, self.model.matrix.columns(question)]
        if self.has_implications:
            space = self.model.space
            block *= [
                space.has_case(self.heard & space.cube(question, 1 << answer))
                for answer in range(block.shape[1])
            ]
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
    def costs(self) -> list[float]:
        """What each question would cost now, with its set-up if that is unpaid."""
        return self.model.costs(self.paid)

    @property
    def work(self) -> float:
        """About how much work it takes to make a state that follows this one, and to judge it."""
        model = self.model
        work = 35 + len(self.rows) * (1 + model.space.bits / 1000) + len(self.questions) / 2
        work += 5 * len(model.space.only_ifs) * (10 if self.has_implications else 1)
        if model.may_guess and self.ruled and (model.by_proof or model.matching.in_order):
            work += 40 * len(self.relevant) + 15 * len(self.rows)
        if model.signed:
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
    def relevant(self) -> list[int]:
        """The questions that could change the verdict, or the chances that lead to it."""
        model = self.model
        if model.kb.weighs:
            if self._signs_have_spoken:
                return self.unproven
            return self._with_informative(
                relevance.relevant(model, self.known, self.live), self.live
            )
        rows = self._likely_rows() if self.may_hold_errors else self.live
        decisive = relevance.relevant(model, self.known, rows)
        if not decisive and self.may_hold_errors:
            decisive = relevance.relevant(model, self.known, self.live)
        if model.signed and (model.may_guess or self._askable(decisive)):
            return self._with_informative(decisive, rows)
        return decisive

    def _with_informative(self, decisive: list[int], rows: list[int]) -> list[int]:
        others = self.model.signed.difference(decisive, self._answered)
        return sorted(decisive + weighing.informative(self.model, np.array(rows), others))

    @lazy
    def _answered(self) -> set[int]:
        space = self.model.space
        return {q for q in space.tested(self.heard) if space.cell(self.heard, q).bit_count() == 1}

    def _askable(self, wanted: list[int]) -> list[int]:
        return relevance.askable(self.model, self.heard, self.skipped, wanted)

    def _likely_rows(self) -> list[int]:
        """Fallible answers rule out no row. But rows that together hold only a small part of the
        doubt that is allowed are not worth a question."""
        rising = np.sort(self.weights)
        allowed = (1 - self.model.options.confidence_under_errors) / 2
        likely = self.weights >= rising[np.searchsorted(rising.cumsum(), allowed)] * (1 - 1e-9)
        likely |= self.rows >= self.model.matrix.ruled
        return list(self.rows[likely].tolist())

    @lazy
    def unproven(self) -> list[int]:
        """The questions on which a rule still hangs, if the answers are taken at face value."""
        rows = self.live[: self.ruled]
        if self.may_hold_errors:
            rows = stopping.live_rows(self.model, self.heard, rows)
        return relevance.relevant(self.model, self.heard, rows) if rows else []

    @lazy
    def _signs_have_spoken(self) -> bool:
        """The default stop: one class is probable enough, or no question would teach enough."""
        if self.model.stops_early:
            return False
        if self.posteriors.max() >= DEFAULT_CONFIDENCE - 1e-12:
            return True
        bits = weighing.bits_taught(self.model, self.rows, self.weights)
        teaching = np.flatnonzero(bits >= LEAST_BITS).tolist()
        return not self._askable([q for q in teaching if q not in self._answered])

    @lazy
    def questions(self) -> list[int]:
        """The relevant questions that can be asked now, in file order."""
        return self._askable(self.relevant)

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
        classes = stopping.settled(self.model, self.known, self.live)
        if classes is not None:
            ranked = self.likeliest_first(classes)[: 1 if self.model.matching.any_will_do else None]
            return Ending("concluded" if classes else "no_match", ranked)
        if (flagged := self._flagged()) is not None:
            return self._guessing(flagged)
        if self._is_confident:
            return self._guessing(int(self.posteriors.argmax()))
        if self.questions:
            return None
        model = self.model
        if model.kb.weighs:  # Rules outrank signs.
            may_guess = (model.stops_early and model.options.confidence != 1) or not self.unproven
        else:
            may_guess = self.may_hold_errors or model.options.error_cost is not None
        return self.guess if may_guess else Ending("undecided", ())

    def _flagged(self) -> int | None:
        """A class whose rule holds, if no answer is wrong. It outranks those with signs alone."""
        model = self.model
        if not (model.kb.weighs and self.may_hold_errors) or model.stops_early:
            return None
        live = stopping.live_rows(model, self.heard, self.live)
        winners = stopping.settled(model, self.heard, live) if model.matrix.split(live)[0] else None
        return self.likeliest_first(winners)[0] if winners else None

    @property
    def _is_confident(self) -> bool:
        """Whether some class is as probable as was asked for, or as wrong answers call for."""
        options = self.model.options
        by_default = self.may_hold_errors and not self.model.kb.weighs
        confidence = options.confidence_under_errors if by_default else options.confidence or 1
        return confidence < 1 and bool(self.posteriors.max() >= confidence - 1e-12)

    def likeliest_first(self, classes: Sequence[int]) -> tuple[int, ...]:
        if len(classes) < 2:
            return tuple(classes)
        probabilities = self.posteriors.round(12)
        return tuple(sorted(classes, key=lambda index: -probabilities[index]))

    @property
    def guess(self) -> Ending:
        """The guess of least expected loss: without error costs, the most probable class."""
        stakes = self.posteriors
        if self.model.options.error_cost is not None:
            stakes = stakes * np.maximum(self.model.error_costs, 1e-100)
        return self._guessing(int((stakes >= stakes.max() * (1 - 1e-9)).argmax()))

    def _guessing(self, index: int) -> Ending:
        return Ending("guessed", () if index == self.model.matrix.nothing else (index,))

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
            if ending.status in ("concluded", "no_match"):
                return ending
            return ending, self.heard, self.skipped
        if model.fallible or model.kb.weighs:
            return self.heard, self.skipped, self.paid
        fields = model.only_if_fields | sum(model.space.fields[q] for q in self.skipped)
        rounded = (self.weights.view(np.int64) + (1 << 13)) >> 14
        rows = hash(self.rows.tobytes() + rounded.tobytes())
        return rows, tuple(self.questions), self.heard & fields, self.skipped, self.paid


def consistent(space: Space, answers: Mapping[int, int]) -> Cube:
    """The cases that agree with the answers, less any answer whose question cannot apply."""
    cube = space.everything
    dependent = [only_if.question for only_if in space.only_ifs if answers.get(only_if.question)]
    for question in answers.keys() - set(dependent):
        if answers[question] != DONT_KNOW:
            cube &= space.cube(question, answers[question])
    for question in dependent:
        if space.has_case(narrower := cube & space.cube(question, answers[question])):
            cube = narrower
    return space.narrow(cube)


def _normalised(weights: Floats) -> Floats:
    normalised: Floats = np.maximum(weights / (sum(weights.tolist()) or 1), _LEAST_WEIGHT)
    return normalised
