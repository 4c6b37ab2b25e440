"""The live part of the matrix, laid out for scoring all of the open questions at once."""

import numpy as np

from consult.inference.lazy import lazy
from consult.inference.state import State
from consult.knowledge.matrix import Flags, Floats, Indices
from consult.planning.budget import Budget

TIE = 1e-9
"""Amounts within this fraction of each other count as equal, so that rounding decides nothing."""

FREE = 1e-30
"""What a free question is taken to cost when dividing by cost: it then comes first."""

_LEAST_SAMPLE = 300


class Table:
    """The live rows by the answers of the questions that are worth asking."""

    def __init__(self, state: State, budget: Budget, questions: list[int] | None = None) -> None:
        matrix = state.model.matrix
        self.state = state
        self.questions = questions or _without_repairs(state) or state.questions
        self.rows, self.weights = state.rows, state.weights
        self.costs: Floats = np.array(state.costs).take(self.questions)
        firsts = np.array([matrix.starts[q] for q in self.questions])
        self.widths: Indices = matrix.widths.take(self.questions)
        self.starts: Indices = self.widths.cumsum() - self.widths
        self.columns: Indices = np.arange(self.widths.sum()) + (firsts - self.starts).repeat(
            self.widths
        )
        budget.spend(30 + len(self.questions) / 4 + self.cells / 1000)

    @property
    def cells(self) -> int:
        return len(self.rows) * len(self.columns)

    @lazy
    def likelihoods(self) -> Floats:
        """For each row, the chance of hearing each answer."""
        return self.likelihoods_of(slice(None))

    def likelihoods_of(self, places: Indices | slice) -> Floats:
        rows, likelihoods = self.rows[places], self.state.model.likelihoods
        chances = likelihoods.of_questions(rows, self.questions, self.columns)
        for question, columns in self.narrowed.items():
            chances[:, columns] = self.state.chances(question, rows)
        return chances

    @lazy
    def marginals(self) -> Floats:
        """The chance of hearing each answer."""
        likelihoods = self.state.model.likelihoods
        marginals = likelihoods.marginals(self.rows, self.weights, self.columns)
        for question, columns in self.narrowed.items():
            marginals[columns] = self.weights @ self.state.chances(question, self.rows)
        return marginals

    @lazy
    def narrowed(self) -> dict[int, slice]:
        """The questions that have lost answers by implication, each with its columns here."""
        if not self.state.has_implications:
            return {}
        spans = zip(self.questions, self.starts.tolist(), self.widths.tolist(), strict=True)
        left = self.state.answers_left
        return {q: slice(at, at + width) for q, at, width in spans if left[q].bit_count() < width}

    @lazy
    def allows(self) -> Flags:
        """For each row, the answers that its rule allows."""
        return self.allows_of(slice(None))

    def allows_of(self, places: Indices | slice) -> Flags:
        return self.state.model.matrix.part(self.rows[places], self.columns)

    @lazy
    def classes(self) -> Indices:
        """The class of each row."""
        return self.state.model.matrix.classes.take(self.rows)

    @lazy
    def class_starts(self) -> Indices:
        """Where each class's run of rows begins."""
        return np.flatnonzero(np.append(True, self.classes[1:] != self.classes[:-1]))

    @lazy
    def pooled(self) -> Indices:
        """The places of the rows whose class has others beside them."""
        sizes = np.diff(self.class_starts, append=len(self.rows))
        return np.flatnonzero((sizes > 1).repeat(sizes))

    def by_class(self, amounts: Floats) -> Floats:
        """Amounts for rows, summed for each class."""
        if len(self.class_starts) == len(self.classes):
            return amounts
        return np.add.reduceat(amounts, self.class_starts, axis=0)

    def by_question(self, amounts: Floats) -> Floats:
        """Amounts for answers, summed for each question."""
        return np.add.reduceat(amounts, self.starts, axis=-1)

    def per_cost(self, gains: Floats) -> Floats:
        return gains / np.maximum(self.costs, FREE)

    def best(self, scores: Floats) -> int:
        """The question with the highest score; of equals, the cheapest and then the first."""
        top = scores.max()
        return self.questions[np.where(scores >= top - abs(top) * TIE, self.costs, np.inf).argmin()]


class SampledTable(Table):
    """A table that is too large to copy has an even sample of its rows stand for them all."""

    def __init__(self, state: State, budget: Budget, questions: list[int], most_cells: int) -> None:
        super().__init__(state, budget, questions)
        self.stands_for: Floats = np.ones(len(self.rows))
        """How many rows each one stands for."""
        size = max(most_cells // len(self.columns), _LEAST_SAMPLE)
        if len(self.rows) > size:
            # Half by weight and half evenly: light rows, too, must be ruled out.
            chances = (self.weights + 1 / len(self.rows)) / 2
            drawn = np.searchsorted(chances.cumsum(), (np.arange(size) + 0.5**0.5) / size)
            places, counts = np.unique(drawn, return_counts=True)
            self.stands_for = np.maximum(counts / size / chances[places], 1)
            weights = self.weights[places] * self.stands_for
            self.rows, self.weights = self.rows[places], weights / weights.sum()


def _without_repairs(state: State) -> list[int]:
    """A heuristic proposes a question. Whether a repair should come first is another matter."""
    if not (repairs := state.model.repairs):
        return state.questions
    return [question for question in state.questions if question < repairs[0]]
