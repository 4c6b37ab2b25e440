"""`consult replay`."""

from argparse import ArgumentParser, Namespace
from functools import cache
from pathlib import Path

from consult.cli.outputs import deliver, spare_inputs
from consult.cli.planning_arguments import add_planning, recorded_planner
from consult.cli.recording_sources import add_recordings, gather
from consult.cli.reports.replay import replay_json, replay_lines
from consult.cli.reports.replay_summary import summary_lines
from consult.cli.reports.ticket import ticket
from consult.cli.source_arguments import add_reading, reading_of
from consult.cli.status import BAD_INPUT, DONE, FOUND_FAULT
from consult.consultation.recordings.origins import KnowledgeBases
from consult.consultation.recordings.replaying import Replay, replay
from consult.errors import ConsultError
from consult.terminal.output import note, say_json, say_lines, show_problems
from consult.wording.lines import BLANK

EXAMPLE = "consult replay recordings/ --kb car.yaml"


def add_arguments(parser: ArgumentParser) -> None:
    add_recordings(parser)
    add = parser.add_argument
    add("--kb", metavar="KB", help="replay against this knowledge base, not the recorded one")
    add("--report", metavar="FILE.md", type=Path, help="also write it up in Markdown")
    add("--json", action="store_true", help="print JSON only: a line for each recording")
    add_reading(parser)
    add_planning(parser)


def main(arguments: Namespace) -> int:
    recordings, problems, files = gather(arguments.recordings)
    spare_inputs(arguments.report, files)
    show_problems(problems)
    knowledge_bases = KnowledgeBases(arguments.kb, reading_of(arguments), note)
    replays: list[Replay] = []
    note_once = cache(note)
    failures, shown = len(problems), set(problems)
    for recording in recordings:
        try:
            kb = knowledge_bases.open(recording)
        except ConsultError as error:
            show_problems(problem for problem in error.problems if problem not in shown)
            failures, shown = failures + 1, shown.union(error.problems)
            continue
        planner, plan = recorded_planner(kb, arguments, recording, note_once)
        spare_inputs(arguments.report, [kb.source.file, plan])
        replays.append(replay(recording, planner))
        _show(replays[-1], arguments, first=len(replays) == 1)
    several = len(replays) + failures > 1 or any(name.is_dir() for name in arguments.recordings)
    if replays and several and not arguments.json:
        say_lines([BLANK, *summary_lines(replays, failures)])
    if replays and arguments.report:
        deliver(ticket(replays), arguments.report)
    if failures:
        return BAD_INPUT
    return FOUND_FAULT if any(each.changed for each in replays) else DONE


def _show(replayed: Replay, arguments: Namespace, *, first: bool) -> None:
    if arguments.json:
        say_json(replay_json(replayed))
    else:
        say_lines([BLANK] * (not first) + replay_lines(replayed))
