"""`consult run`."""

from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

from consult.cli.planning_arguments import add_planning, planner_of, recorded_planner
from consult.cli.source_arguments import add_reading, reading_of
from consult.cli.status import DONE, INPUT_ENDED
from consult.consultation.api import Consultation
from consult.consultation.events import Event
from consult.consultation.recordings.origins import load_recorded, origin_of, reading_in
from consult.consultation.recordings.recording import Origin, Recording
from consult.consultation.recordings.writer import Recorder
from consult.errors import ConsultError
from consult.importers.loading import bundled, load
from consult.knowledge.base import KnowledgeBase
from consult.terminal.dialogue import Dialogue
from consult.terminal.names import given_answers, group_named
from consult.terminal.output import note
from consult.terminal.running import hold, is_typed
from consult.terminal.windows import argument
from consult.wording.reading import reading_notes

EXAMPLE = "consult run car --given cranks=no"

_LATEST = ""


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("kb", nargs="?", metavar="KB", help="a file in any supported format, or a bundled name")
    add(
        "--given",
        action="append",
        default=[],
        metavar="QUESTION=ANSWER",
        help="an answer that is known beforehand, and costs nothing (repeatable)",
    )
    add(
        "--skip",
        action="append",
        default=[],
        metavar="GROUP",
        help="a group of questions not to ask (repeatable)",
    )
    add("--json", action="store_true", help="print JSON only; the dialogue goes to standard error")
    add_planning(parser, saved_plan=True)
    group = parser.add_argument_group("recording")
    add = group.add_mutually_exclusive_group().add_argument
    add("--record", type=Path, metavar="FILE", help="record here, not in the state folder")
    add("--no-record", action="store_true", help="record nothing")
    group.add_argument(
        "--resume",
        nargs="?",
        const=_LATEST,
        metavar="FILE",
        help="go on with a recording (default: the latest, of KB if that is named)",
    )
    add_reading(parser)


def main(arguments: Namespace) -> int:
    resumed = _resumed(arguments)
    origin, kb = _opened(arguments, resumed)
    for line in reading_notes(kb):
        note(line)
    if resumed:
        planner, plan = recorded_planner(kb, arguments, resumed)
    else:
        planner, plan = planner_of(kb, arguments), arguments.plan
    given = given_answers(kb, arguments.given)
    skips = [Event("skip", group_named(kb, name)) for name in arguments.skip]
    consultation = Consultation.resuming(
        planner, [*(resumed.events if resumed else ()), *skips], given
    )
    dialogue = Dialogue(consultation, partial(load, str(kb.source.file), **origin.reading))
    file = arguments.record or (resumed.file if resumed else None)
    recording = not arguments.no_record and (file or is_typed())
    recorder = Recorder(consultation, origin, note, file, resumed, plan) if recording else None
    with recorder or nullcontext():
        try:
            hold(dialogue, json=arguments.json)
        except KeyboardInterrupt:
            _say_how_to_resume(recorder)
            raise
    if consultation.verdict:
        return DONE
    note("The consultation ended before a verdict.")
    _say_how_to_resume(recorder)
    return INPUT_ENDED


def _say_how_to_resume(recorder: Recorder | None) -> None:
    if recorder and recorder.file and recorder.file.is_file():
        note(f"To go on later: consult run --resume {argument(recorder.file)}")


def _resumed(arguments: Namespace) -> Recording | None:
    if arguments.resume is None:
        return None
    from consult.consultation.recordings.reader import latest_recording, read_recordings

    name, file = arguments.kb, arguments.resume
    if name is None and _names_a_knowledge_base(file):
        name, file = file, _LATEST  # As in "consult run --resume car".
    if file == _LATEST:
        recording = latest_recording(origin_of(name, {}) if name else None)
    else:
        recording = read_recordings(Path(file))[-1]
    note(f"Resuming {recording.name}.")
    if recording.torn:
        note("Its last line was cut short, and is left out.")
    return recording


def _names_a_knowledge_base(name: str) -> bool:
    return name.endswith((".yaml", ".yml")) or (name in bundled() and not Path(name).is_file())


def _opened(arguments: Namespace, resumed: Recording | None) -> tuple[Origin, KnowledgeBase]:
    """Flags that are given now win over the recorded ones."""
    reading = (reading_in(resumed) if resumed else {}) | reading_of(arguments)
    if arguments.kb is not None:
        return origin_of(arguments.kb, reading), load(arguments.kb, **reading)
    if resumed is None:
        raise ConsultError('name a knowledge base, as in "consult run car". See "consult list".')
    origin = replace(resumed.origin, reading=reading)
    return origin, load_recorded(replace(resumed, origin=origin))
