"""`consult plan`."""

from argparse import ArgumentParser, Namespace

from consult.cli.outputs import add_output, spare_inputs
from consult.cli.planning_arguments import add_planning, depth_of, options_of
from consult.cli.reports.plan import plan_json, plan_with_progress, show_comparison, show_plan
from consult.cli.source_arguments import add_knowledge_base, open_knowledge_base
from consult.cli.status import DONE
from consult.planning.planner import STRATEGIES, planner_for
from consult.planning.plans.plan import save_plan
from consult.terminal.output import note, say_json

EXAMPLE = "consult plan paper --compare"

_COMPARE_SECONDS = 10


def add_arguments(parser: ArgumentParser) -> None:
    add_knowledge_base(parser)
    add = parser.add_argument
    add("--compare", action="store_true", help="show every strategy's cost, worst case and time")
    add(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"seconds for each plan (default: none, or {_COMPARE_SECONDS} with --compare)",
    )
    add("--depth", type=int, metavar="N", help="print the plan N questions deep")
    add_output(parser, 'save the plan, for "run --plan"')
    add("--json", action="store_true", help="print JSON only")
    add_planning(parser)


def main(arguments: Namespace) -> int:
    depth = depth_of(arguments)
    kb = open_knowledge_base(arguments)
    spare_inputs(arguments.output, [kb.source.file])
    strategy, seconds = arguments.strategy or "auto", arguments.time_limit
    if arguments.compare and seconds is None:
        seconds = _COMPARE_SECONDS
    plans = {
        name: plan_with_progress(planner_for(kb, name, options_of(arguments)), seconds)
        for name in (STRATEGIES if arguments.compare else [strategy])
    }
    chosen, bounding = plans[strategy], plans.get("optimal", plans[strategy]).plan
    if arguments.output:
        save_plan(chosen.plan, arguments.output)
        note(f"Wrote {arguments.output}.")
    if arguments.json:
        compared = {"strategies": [plan_json(timed, bounding) for timed in plans.values()]}
        say_json(plan_json(chosen, bounding) | (compared if arguments.compare else {}))
    elif arguments.compare:
        show_comparison(list(plans.values()), bounding)
    else:
        show_plan(kb, chosen.plan, depth)
    return DONE
