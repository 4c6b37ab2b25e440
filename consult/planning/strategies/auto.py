"""The default strategy: the best that can be done while a person waits.

It is exact where that fits its budget. Elsewhere it looks ahead: in keys and tables, with signs,
and with repairs. Where classes win by proof or by an early guess, it improves on the hybrid.
"""

import math

import numpy as np

from consult.inference.likelihoods import entropies
from consult.inference.options import DEFAULT_CONFIDENCE
from consult.inference.state import State
from consult.planning import tuning
from consult.planning.budget import Budget, attempt
from consult.planning.lookahead.stakes import by_stakes
from consult.planning.lookahead.survivors import lookahead
from consult.planning.lookahead.tree import table_ahead
from consult.planning.search.partitions import PartitionSearch, partition_search
from consult.planning.search.proofs import exact_state_search
from consult.planning.strategies.confirming import by_confirmation
from consult.planning.strategies.entropy import by_entropy, entropy_reductions
from consult.planning.strategies.guessing import greedy, if_worthwhile
from consult.planning.strategies.hybrid import Trial, both_heuristics, try_out
from consult.planning.strategies.signature import by_signature
from consult.planning.strategies.troubleshooting import looking_ahead, one_step
from consult.planning.strategy import Choice
from consult.planning.table import TIE, Table
from consult.planning.tails import questions_to_settle


def auto(state: State, budget: Budget) -> Choice:
    model = state.model
    partitions = _partitions(state, budget)
    if choice := _exact(state, partitions, budget):
        return choice
    if state.repairs:
        choice = looking_ahead(state, budget) or one_step(state, by_entropy, budget)
        return if_worthwhile(state, choice, by_entropy, budget)
    has_price = model.fallible and model.options.error_cost is not None
    if model.kb.weighs or (has_price and not model.mostly_proves):
        return _weighing(state, budget)
    if not model.by_proof and not model.may_guess and (partitions or model.matching.names_all):
        return _eliminating(state, partitions, budget)
    if trial := try_out(state, both_heuristics(state), budget):
        return _improved(state, trial, budget)
    if model.mostly_proves or model.fallible:
        return greedy(by_signature if model.mostly_proves else by_confirmation)(state, budget)
    return if_worthwhile(state, _eliminating(state, None, budget), by_entropy, budget)


def _partitions(state: State, budget: Budget) -> PartitionSearch | None:
    rows, questions = len(state.rows), len(state.questions)
    classes = len(set(state.model.matrix.classes[state.rows].tolist()))
    small = (
        rows * questions <= tuning.PARTITION_ROW_CELLS
        and classes * questions <= tuning.PARTITION_CLASS_CELLS
    )
    return partition_search(state, budget) if small else None


def _exact(state: State, partitions: PartitionSearch | None, budget: Budget) -> Choice | None:
    # Guesses leave the bounds weak, which is as bad as having more questions.
    model = state.model
    depth = len({*state.open, *state.relevant}) + 2 * (model.may_guess and not state.repairs)
    work = next((work for most, work in tuning.EXACT_WORK.items() if depth <= most), 0)
    is_small = len(state.rows) <= tuning.FEW_ROWS and depth <= tuning.SMALL_DEPTH
    is_small &= model.by_proof or len(model.questions) <= tuning.FEW_QUESTIONS
    # The first question's wait comes on top of the start-up, and lookahead needs its own time.
    if is_small and state.answered and not (model.signed or model.repairs):
        work = max(work, tuning.SMALL_EXACT_WORK)
    if partitions or work:
        with attempt(budget, tuning.PARTITION_WORK if partitions else work) as part:
            return (partitions or exact_state_search(state)).solve(state, part)
    return None


def _weighing(state: State, budget: Budget) -> Choice:
    """A rule that must be checked before any guess is best checked first: it may end the matter."""
    model = state.model
    if not (model.stops_early or model.fallible) and set(state.unproven) & set(state.questions):
        return Choice(by_signature(state, budget))
    work = min(tuning.STAKES_WORK_PER_ROW * len(state.rows), tuning.MOST_STAKES_WORK)
    return by_stakes(state, budget, work)


def _eliminating(state: State, partitions: PartitionSearch | None, budget: Budget) -> Choice:
    """Lookahead ranks questions by how they narrow. Where none narrows much, or few are left,
    guessing and verifying may do better, so the hybrid gets its trial too."""
    table = Table(state, budget)
    if (
        state.model.matrix.is_sparse
        and table_ahead(state, budget).cells > tuning.MOST_SAMPLED_CELLS
    ):
        return Choice(by_entropy(state, budget))
    most_bits = table.by_question(entropies(table.marginals)).max()
    bits = entropies(table.by_class(table.weights)).sum()
    if len(state.rows) > tuning.HORIZON and most_bits < bits / tuning.HORIZON:
        return Choice(by_entropy(state, budget))  # The end is too far off to see.
    if _has_long_tail(state, budget):
        return Choice(by_entropy(state, budget))
    work = max(len(state.rows) * tuning.LOOKAHEAD_WORK_PER_ROW, tuning.LEAST_LOOKAHEAD_WORK)
    seen, cautious_cost = lookahead(
        state, budget, tuning.ROLLOUT_WORK if partitions else min(work, tuning.MOST_LOOKAHEAD_WORK)
    )
    for_hybrid = (
        most_bits < tuning.LOPSIDED_BITS
        or len(state.questions) <= tuning.FEW_QUESTIONS
        or partitions
    )
    trial = try_out(state, both_heuristics(state), budget) if for_hybrid else None
    if partitions:
        return _narrowed(state, partitions, trial, seen.question, budget) or seen
    if trial and trial.cost <= cautious_cost * (1 + TIE):
        return _improved(state, trial, budget, seen.question)
    return seen


def _has_long_tail(state: State, budget: Budget) -> bool:
    """Few would sit through one. They will take the offer to stop, so that should come soon."""
    if len(state.open) < tuning.LONG_TAIL or state.posteriors.max() >= DEFAULT_CONFIDENCE:
        return False
    return max(questions_to_settle(state, tuning.TAILS_MEASURED, budget)) >= tuning.LONG_TAIL


def _narrowed(
    state: State, search: PartitionSearch, trial: Trial | None, hint: int | None, budget: Budget
) -> Choice | None:
    """The best among the hinted question and as many promising ones as the work allows."""
    best, cost = (trial.choice, trial.cost) if trial else (None, math.inf)
    favoured = {hint, best and best.question}
    with attempt(budget, tuning.NARROWED_WORK) as part:
        for width in (*tuning.NARROWED_WIDTHS, len(state.questions)):
            search.narrow(width, favoured)
            if (found := search.solve(state, part, cost * (1 - TIE))) and found.to_come is not None:
                best, cost = found, found.to_come
    return best


def _improved(state: State, trial: Trial, budget: Budget, hint: int | None = None) -> Choice:
    """Try other first questions, each followed by the heuristics: the hinted one, and then the
    most informative. These are costs of real plans, where the lookahead only estimates."""
    best, cost = trial.choice, trial.cost
    table = Table(state, budget)
    order = np.argsort(-table.per_cost(entropy_reductions(table, budget).round(12)), kind="stable")
    questions = sorted((state.questions[n] for n in order), key=lambda question: question != hint)
    with attempt(budget, tuning.ROLLOUT_WORK) as part:
        for question in questions:
            for search in trial.searches:
                limit = cost * (1 - TIE)
                if (found := search.cost_of(state, question, part, limit)) < limit:
                    best, cost = Choice(question, found), found
    return best
