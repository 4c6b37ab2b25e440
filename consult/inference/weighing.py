"""What questions can teach about the live rows, where they may rule nothing out."""

from collections.abc import Collection

import numpy as np

from consult.inference.likelihoods import entropies
from consult.inference.model import Model
from consult.knowledge.matrix import Floats, Indices


def informative(model: Model, rows: Indices, among: Collection[int]) -> list[int]:
    """Those of the questions to which some of the rows give an answer more often than others."""
    if len(rows) < 2 or not among:
        return []
    heard = model.likelihoods.heard.take(rows, 0)
    differs = heard.max(axis=0) > heard.min(axis=0) * (1 + 1e-9)
    by_question = np.logical_or.reduceat(differs, model.matrix.starts[:-1]).tolist()
    return [question for question in among if by_question[question]]


def bits_taught(model: Model, rows: Indices, weights: Floats) -> Floats:
    """For each question, how much its answer is expected to tell about which row is the case's."""
    likelihoods, starts = model.likelihoods, model.matrix.starts
    marginals = likelihoods.marginals(rows, weights, np.arange(starts[-1]))
    in_all: Floats = np.add.reduceat(entropies(marginals), starts[:-1])
    return in_all - likelihoods.mean_entropies(rows, weights)
