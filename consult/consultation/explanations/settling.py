"""Answers that would settle an undecided consultation."""

from typing import NamedTuple

import numpy as np

from consult.consultation.position import Position
from consult.inference import relevance, stopping
from consult.knowledge.base import Class
from consult.knowledge.questions import Question, members
from consult.knowledge.space import Cube

_WORK = 1_000_000
"""In rows looked at. Past it, fewer settlements are found."""


class Settlement(NamedTuple):
    """Given these answers, each a mask of which any one will do, the verdict is `classes`;
    under `match: any`, one of them."""

    answers: tuple[tuple[Question, int], ...]
    classes: tuple[Class, ...]


def missing_questions(position: Position) -> list[Question]:
    """The relevant questions that were skipped, or left without a single answer."""
    state = position.state
    wanted = relevance.askable(state.model, state.heard, frozenset(), state.relevant)
    return [state.model.questions[index] for index in wanted if index in state.skipped]


def settlements(position: Position, most: int = 3) -> list[Settlement]:
    """A way to each of the likeliest verdicts, in which no answer is needless."""
    state, settler = position.state, _Settler(position)
    found: dict[tuple[Class, ...], Settlement] = {}
    for name in list(position.candidates)[:most]:
        own = state.model.matrix.classes[state.rows] == position.kb.classes[name].index
        if settlement := settler.towards(int(state.rows[(state.weights * own).argmax()])):
            found.setdefault(settlement.classes, settlement)
    return list(found.values())


class _Settler:
    def __init__(self, position: Position) -> None:
        self._state = state = position.state
        self._model = model = state.model
        # An answer that may be wrong settles nothing.
        self._questions = [
            q
            for q in sorted({*state.relevant, *model.in_only_ifs})
            if q not in model.unsure and q not in model.repairs
        ]
        self._work = _WORK

    def towards(self, row: int) -> Settlement | None:
        answers: dict[int, int] = {}
        known, live = self._state.known, self._state.live
        while (verdict := stopping.settled(self._model, known, live)) is None:
            step = self._best_step(row, known, live, answers) if self._work > 0 else None
            if step is None:
                return None
            answers[step[0]] = step[1]
            known, live = self._after(dict([step]), known, live)
        for question in reversed(list(answers)):
            fewer = {q: mask for q, mask in answers.items() if q != question}
            if self._work > 0 and self._verdict(fewer) == verdict:
                answers = fewer
        wider = {q: self._alike(q, mask, row) for q, mask in answers.items()}
        if self._verdict(wider) == verdict:
            answers = wider
        questions, classes = self._model.questions, self._model.classes
        given = tuple((questions[q], mask) for q, mask in answers.items())
        return Settlement(given, tuple(classes[index] for index in verdict))

    def _best_step(
        self, row: int, known: Cube, live: list[int], taken: dict[int, int]
    ) -> tuple[int, int] | None:
        """The answer that keeps the row and leaves the fewest others; for a proof, first one
        that the row tests."""
        space, matrix = self._model.space, self._model.matrix
        target = known & matrix.cubes[row]
        left = np.count_nonzero(matrix.allows[live], axis=0).tolist()
        tested = set(space.questions_in(known ^ target)) if self._model.by_proof else set()
        steps = sorted(
            (q not in tested, left[matrix.starts[q] + answer], q, 1 << answer)
            for q in self._questions
            if q not in taken and space.cell(known, q).bit_count() > 1
            for answer in members(space.cell(target, q) & space.questions[q].any_answer)
        )
        self._work -= len(steps) + len(live)
        real = ((q, mask) for *_, q, mask in steps if space.has_case(target & space.cube(q, mask)))
        return next(real, None)

    def _alike(self, question: int, mask: int, row: int) -> int:
        """With the other answers that keep the row, and rule out all that this one does."""
        if question in self._model.in_only_ifs:
            return mask
        space, matrix = self._model.space, self._model.matrix
        allows = matrix.allows[self._state.rows, matrix.columns(question)]
        revives = np.count_nonzero(allows[~allows[:, mask.bit_length() - 1]], axis=0).tolist()
        cell = space.cell(matrix.cubes[row] & self._state.known, question)
        return sum(1 << answer for answer in members(cell) if not revives[answer])

    def _verdict(self, answers: dict[int, int]) -> tuple[int, ...] | None:
        known, live = self._after(answers, self._state.known, self._state.live)
        return stopping.settled(self._model, known, live)

    def _after(
        self, answers: dict[int, int], known: Cube, live: list[int]
    ) -> tuple[Cube, list[int]]:
        space = self._model.space
        for question, mask in answers.items():
            known &= space.cube(question, mask)
        known = space.narrow(known)
        self._work -= len(live) + len(answers)
        return known, stopping.live_rows(self._model, known, live)
