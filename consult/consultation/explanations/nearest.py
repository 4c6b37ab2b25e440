"""The classes that the answers come nearest to, and the fewest answers that stand in the way."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, product, starmap
from typing import NamedTuple

import numpy as np

from consult.consultation.position import Position
from consult.inference.repairs import not_refuted
from consult.inference.state import DONT_KNOW, consistent
from consult.knowledge.base import Class
from consult.knowledge.questions import members
from consult.knowledge.replies import Answer
from consult.knowledge.space import Cube

_MOST_EQUALS = 200
_WORK = 300_000
"""For trying changes to the answers that `only_if` ties together, in only_ifs evaluated."""


class Recheck(NamedTuple):
    answer: Answer
    wanted: int
    """The mask of what the class has instead; 0 if the question would not apply."""


class NearMiss(NamedTuple):
    """A class that could fit if these answers were different."""

    subject: Class
    rechecks: tuple[Recheck, ...]


def nearest(position: Position, most: int = 3, only: Class | None = None) -> list[NearMiss]:
    """The classes that need the fewest answers changed.

    Of equals, those that blame different answers come first, since any answer may be the wrong one.
    """
    blamed: Counter[tuple[Answer, ...]] = Counter()
    ranks = {}
    for miss in _near_misses(position, most, only):
        answers = tuple(each.answer for each in miss.rechecks)
        ranks[miss] = len(answers), blamed[answers]
        blamed[answers] += 1
    return sorted(ranks, key=ranks.__getitem__)[:most]


def _near_misses(position: Position, most: int, only: Class | None) -> list[NearMiss]:
    """The `most` nearest classes and some of their equals, those likeliest beforehand first."""
    model = position.planner.model
    matrix, finder = model.matrix, _RecheckFinder(position)
    least = np.array([bits.bit_count() for bits in contradictions(position)])
    order = np.lexsort((-matrix.weights, least))
    order = order[~np.isin(matrix.classes[order], list(position.state.setting.rejected))]
    order = not_refuted(model, position.state.heard, order)
    if only is not None:
        order = order[matrix.classes[order] == only.index]
    found: dict[int, tuple[Recheck, ...]] = {}
    farthest = math.inf
    for tried, row in enumerate(order.tolist()):
        has_enough = tried > _MOST_EQUALS or finder.is_spent
        if least[row] > farthest or (least[row] == farthest and has_enough):
            break
        is_blank = row >= matrix.ruled and matrix.cubes[row] == model.space.everything
        rechecks = None if is_blank else finder.fewest(matrix.cubes[row])
        if rechecks is not None and len(rechecks) <= farthest:
            index = matrix.class_of[row]
            found[index] = min(found.get(index, rechecks), rechecks, key=len)
            if len(found) >= most and len(rechecks) < farthest:
                farthest = sorted(map(len, found.values()))[most - 1]
    return [NearMiss(model.classes[index], rechecks) for index, rechecks in found.items()]


def contradictions(position: Position) -> Iterator[int]:
    """For each row, a bit for each answer that it goes against, whatever the other answers are."""
    space = position.kb.space
    said = space.everything
    for answer in position.answers.values():
        if answer.mask:
            said &= space.cube(answer.question.index, answer.mask | answer.question.not_applicable)
    return (space.emptied(row & said) for row in position.planner.model.matrix.cubes)


class _RecheckFinder:
    """Without `only_if`, the answers to change are those that a row contradicts. With it, one
    change may set other answers aside or bring them back, so changes have to be tried."""

    def __init__(self, position: Position) -> None:
        self._space = position.kb.space
        self._in_only_ifs = position.planner.model.in_only_ifs
        self._answers = {a.question.index: a for a in position.answers.values() if a.mask}
        self._tied = {q: a.mask for q, a in self._answers.items() if q in self._in_only_ifs}
        self._work = _WORK

    @property
    def is_spent(self) -> bool:
        return self._work < 0

    def fewest(self, row: Cube) -> tuple[Recheck, ...] | None:
        """None for a row that no case fits. Once the work is spent, the answers are still
        enough to revive the row, but may not be the fewest."""
        space = self._space
        row = space.narrow(row)
        if not space.has_case(row, row):
            return None
        certain = [
            q
            for q, answer in self._answers.items()
            if not space.cell(row, q) & (answer.mask | answer.question.not_applicable)
        ]
        changed = {*certain, *self._tied_changes(row, [q for q in certain if q in self._tied])}
        return tuple(
            Recheck(answer, space.cell(row, q) & answer.question.any_answer & ~answer.mask)
            for q, answer in self._answers.items()
            if q in changed
        )

    def _tied_changes(self, row: Cube, certain: list[int]) -> list[int]:
        for changed, masks in self._trials(row, certain):
            self._work -= (1 + len(self._space.only_ifs)) * (2 + len(masks))
            if self.is_spent:
                break
            if self._space.has_case(consistent(self._space, masks) & row, row):
                return changed
        return self._in_the_way(row)

    def _trials(self, row: Cube, certain: list[int]) -> Iterator[tuple[list[int], dict[int, int]]]:
        """Each way to change some of the tied answers, fewest first."""
        others = [q for q in self._tied if q not in certain]
        for size in range(len(others) + 1):
            for extra in combinations(others, size):
                changed = [*certain, *extra]
                for masks in product(*(self._replacements(row, q) for q in changed)):
                    yield changed, self._tied | dict(zip(changed, masks, strict=True))

    def _replacements(self, row: Cube, question: int) -> list[int]:
        cell = self._space.cell(row, question) & self._answers[question].question.any_answer
        return [*(1 << answer for answer in members(cell)), DONT_KNOW]

    def _in_the_way(self, row: Cube) -> list[int]:
        """The tied answers that the row cannot take in, one after another."""
        questions = list(self._tied)
        _, refused = self._space.take_in(row, list(starmap(self._space.cube, self._tied.items())))
        return [questions[place] for place in refused]
