"""Priors that do not come to what they say, and classes whose signs are the same."""

from collections.abc import Iterator

import numpy as np

from consult.checks.findings import Finding
from consult.errors import counted, listed, quoted
from consult.inference.model import Model
from consult.inference.options import Options
from consult.inference.state import State
from consult.knowledge.base import Class, KnowledgeBase
from consult.knowledge.matrix import Floats
from consult.wording.figures import percent

_MOST_WORK = 2e9
"""Rows times rows times answers."""
_FAR_TIMES, _FAR_SHARE = 3, 0.1
"""A class is far from its prior if it gets so many times its share, and so much more."""


def swamped_priors(kb: KnowledgeBase) -> Iterator[Finding]:
    """Classes that win by proof, and whose rules often hold by chance in the cases of others."""
    if kb.repairs or len({each.prior for each in kb.classes.values()}) < 2:
        return
    model = Model(kb, Options(error_rate=0))
    matrix = model.matrix
    if not model.mostly_proves or len(matrix.cubes) * matrix.allows.size > _MOST_WORK:
        return
    stated = np.bincount(matrix.classes, matrix.weights, matrix.nothing + 1)
    shares = State.given(model, {}).posteriors if model.matching.in_order else _fitting(model)
    far = (shares > _FAR_TIMES * stated) & (shares > stated + _FAR_SHARE)
    for index in sorted(np.flatnonzero(far[:-1]).tolist(), key=lambda index: -shares[index])[:1]:
        each, others = model.classes[index], int(far.sum()) - 1
        also = f", as it does for {counted(others, 'more class')}" * bool(others)
        message = (
            f"its prior is {percent(stated[index])} of the total, yet it fits about "
            f"{percent(shares[index])} of the cases, which misleads the choice of questions"
            f"{also}. {_remedy(model, each)}"
        )
        names = tuple(model.classes[n].id for n in np.flatnonzero(far[:-1]))
        yield Finding("warning", "swamped_prior", message, ("classes", each.id), names)


def _fitting(model: Model) -> Floats:
    """For each class, the share of all cases that it fits."""
    matrix = model.matrix
    allows = matrix.allows[: matrix.ruled]
    holds = np.ones((len(matrix.cubes), matrix.ruled))
    for question in model.questions:
        columns = matrix.columns(question.index)
        holds *= model.likelihoods.true[:, columns] @ allows[:, columns].T
    shares = np.zeros(matrix.nothing + 1)
    for index in set(matrix.class_of[: matrix.ruled]):
        own = holds[:, matrix.classes[: matrix.ruled] == index]
        shares[index] = matrix.weights @ (1 - (1 - own).prod(axis=1))
    return shares


def _remedy(model: Model, subject: Class) -> str:
    kb = model.kb
    tested = sorted({question for cube in subject.cubes for question in kb.space.tested(cube)})
    names = listed([quoted(model.questions[question].id) for question in tested], 4)
    state = f'make its answers to {names} rare, with "frequencies"'
    if kb.version > 1 and model.by_proof:
        return f"Raise its prior, narrow its rule, or {state}."
    needs = ['write "format: 2"'] * (kb.version == 1)
    needs += ['add an "otherwise" class'] * (not model.by_proof)
    cause = "An answer that a rule does not mention counts as being as common as any other"
    return f"{cause}. To have that worked out from the priors, {' and '.join(needs)}; or {state}."


def same_signs(kb: KnowledgeBase) -> Iterator[Finding]:
    """Only their priors could choose between two such classes."""
    first: dict[object, Class] = {}
    for each in kb.classes.values():
        if kb.repairs or each.rules or not any(rule.signs for rule in each.fallbacks):
            continue
        signs = frozenset(frozenset(rule.signs.items()) for rule in each.fallbacks)
        if (earlier := first.setdefault(signs, each)) is not each:
            remedy = "Add a sign on which they differ, or join them."
            message = f"it has the same signs as {quoted(earlier.id)}. {remedy}"
            classes = (earlier.id, each.id)
            yield Finding("warning", "indistinguishable", message, ("classes", each.id), classes)
