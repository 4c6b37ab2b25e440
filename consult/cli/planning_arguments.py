"""The arguments that choose a strategy and say when to stop."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from consult.consultation.recordings.recording import Recording
from consult.errors import ConsultError
from consult.inference.options import Options
from consult.knowledge.base import KnowledgeBase
from consult.planning.planner import STRATEGIES, Planner, planner_for
from consult.terminal.output import note


def add_planning(parser: ArgumentParser, *, saved_plan: bool = False) -> None:
    group = parser.add_argument_group("planning")
    parser.set_defaults(plan=None)
    if saved_plan:
        about = 'follow a plan saved by "consult plan -o"'
        group.add_argument("--plan", type=Path, metavar="FILE", help=about)
    group.add_argument(
        "--strategy", choices=STRATEGIES, help="how to choose questions (default: auto)"
    )
    group.add_argument(
        "--verify", action="store_true", help="let a class win by proof only, never by elimination"
    )
    group.add_argument(
        "--confidence", type=float, metavar="P", help="guess once a class is this probable"
    )
    group.add_argument(
        "--error-cost",
        type=float,
        metavar="C",
        help="guess once asking costs more than it saves, if a wrong guess loses C",
    )
    group.add_argument(
        "--error-rate", type=float, metavar="E", help="take each answer to be wrong this often"
    )


def depth_of(arguments: Namespace) -> int | None:
    depth: int | None = arguments.depth
    if depth is not None and depth < 1:
        raise ConsultError("the depth must be 1 or more, such as 4.")
    return depth


def options_of(arguments: Namespace) -> Options:
    return Options(
        arguments.verify, arguments.confidence, arguments.error_cost, arguments.error_rate
    )


def planner_of(kb: KnowledgeBase, arguments: Namespace) -> Planner:
    return _planner(kb, arguments.strategy, options_of(arguments), arguments.plan, note)


def recorded_planner(
    kb: KnowledgeBase,
    arguments: Namespace,
    recording: Recording,
    tell: Callable[[str], None] = note,
) -> tuple[Planner, Path | None]:
    """As it was recorded, but for the flags given now; and the saved plan that it follows."""
    strategy = arguments.strategy or recording.strategy
    options = recording.options_under(options_of(arguments))
    if recording.plan and not (arguments.plan or arguments.strategy):
        try:
            return _planner(kb, strategy, options, recording.plan, tell), recording.plan
        except ConsultError:
            cause = "a plan that is gone, or no longer fits the rules and flags"
            tell(f"{recording.name}: going on without {recording.plan}, {cause}.")
    return _planner(kb, strategy, options, arguments.plan, tell), arguments.plan


def _planner(
    kb: KnowledgeBase,
    strategy: str | None,
    options: Options,
    plan: Path | None,
    tell: Callable[[str], None],
) -> Planner:
    if plan is None:
        return planner_for(kb, strategy or "auto", options)
    from consult.consultation.recordings.releases import is_earlier_version
    from consult.planning.plans.saved import follow_plan

    planner, is_followed = follow_plan(plan, kb, strategy, options, partial(is_earlier_version, kb))
    if not is_followed:
        cause = "this plan was made for an earlier version of the bundled knowledge base"
        remedy = 'To save a new one, run "consult plan KB -o FILE".'
        tell(f"{plan}: {cause}, so the questions are planned online. {remedy}")
    return planner
