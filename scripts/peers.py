"""The rankings of Intkey (BEST) and Xper as strategies.

They are written from the programs' formulas. They are not the programs, and share our rule for
stopping.
"""

import numpy as np

from consult.planning.strategy import Choice
from consult.planning.table import Table


def intkey(state, budget):
    """The least mean log of the classes left, each class sharing itself among its answers."""
    table = Table(state, budget)
    allows = table.allows.astype(float)
    shares = (allows / table.by_question(allows).repeat(table.widths, axis=1)).sum(axis=0)
    logs = np.log2(np.maximum(allows.sum(axis=0), 1))
    return Choice(table.best(-table.by_question(shares * logs) / table.by_question(shares)))


def xper(state, budget):
    """The most pairs of live classes that have no answer in common."""
    table = Table(state, budget)
    cells = np.split(table.allows.astype(float), table.starts[1:], axis=1)
    return Choice(table.best(np.array([np.sum(each @ each.T == 0) for each in cells], float)))
