"""`consult learn`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from consult.cli.moving import note_files_left_behind
from consult.cli.outputs import add_output, deliver, spare_inputs
from consult.cli.planning_arguments import add_planning, planner_of
from consult.cli.recording_sources import add_recordings, gather
from consult.cli.reports.learning import chance_lines, cost_line, prior_lines, tally_lines
from consult.cli.source_arguments import add_knowledge_base, open_knowledge_base, reading_of
from consult.cli.status import DONE
from consult.consultation.recordings.learning import Tally
from consult.consultation.recordings.origins import origin_of
from consult.errors import ConsultError, quoted
from consult.exporters.prior_rewriting import with_priors
from consult.importers.reading import table_of
from consult.importers.yaml.reader import YamlSource
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.local_files import folder_of
from consult.planning.plans.plan import make_plan
from consult.terminal.output import note, say_lines

EXAMPLE = "consult learn car.yaml recordings/ -o car-learnt.yaml"

_PLAN_SECONDS = 5
"""For each expected cost. A plan that is too large for that gives an estimate."""


def add_arguments(parser: ArgumentParser) -> None:
    add_knowledge_base(parser)
    add_recordings(parser)
    add_output(parser, "where to write, which may be KB itself (default: only show the changes)")
    add_planning(parser)


def main(arguments: Namespace) -> int:
    kb = open_knowledge_base(arguments)
    planner = planner_of(kb, arguments)
    recordings, problems, files = gather(arguments.recordings)
    if problems:
        raise ConsultError.of(problems)
    _check_output(arguments.output, kb, files)
    tally = Tally(kb, origin_of(arguments.kb, reading_of(arguments)))
    for recording in recordings:
        tally.add(recording)
    say_lines(tally_lines(tally))
    if not (tally.counted or tally.trials):
        raise ConsultError("there is no verdict to learn from. Record some finished consultations.")
    found = tally.estimate()
    text, learnt = with_priors(kb, found.priors, found.chances)
    say_lines(prior_lines(found.cases, kb, learnt) + chance_lines(found, kb, learnt))
    planners = planner, planner_of(learnt, arguments)
    say_lines([cost_line(*(make_plan(each, time_limit=_PLAN_SECONDS) for each in planners))])
    if arguments.output:
        deliver(text, arguments.output)
        note_files_left_behind(kb, arguments.output)
    else:
        note("Nothing was written. To keep these figures, give -o KB.yaml.")
    return DONE


def _check_output(output: Path | None, kb: KnowledgeBase, recordings: list[Path]) -> None:
    """Only a YAML file may be replaced. One that links a table cannot open away from it."""
    if not isinstance(kb.source, YamlSource):
        spare_inputs(output, [kb.source.file])
    elif output and (table := table_of(kb.source)):
        spare_inputs(output, [table.file])
        path, home = Path(str(table.file)), folder_of(kb.source)
        if not (output.parent / path.relative_to(home)).exists():
            cause = f"from there it would not find its table, {quoted(path.name)}"
            raise ConsultError(f"{cause}. Write it into {home.resolve()}.", file=output)
    spare_inputs(output, recordings)
