"""The arguments that choose a strategy and say when to stop."""

from argparse import ArgumentParser, Namespace

from consult.knowledge.base import KnowledgeBase
from consult.planning.options import Options
from consult.planning.planner import STRATEGIES, Planner, planner_for


def add_planning(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("planning")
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


def options_of(arguments: Namespace) -> Options:
    return Options(
        arguments.verify, arguments.confidence, arguments.error_cost, arguments.error_rate
    )


def planner_of(kb: KnowledgeBase, arguments: Namespace) -> Planner:
    return planner_for(kb, arguments.strategy or "auto", options_of(arguments))
