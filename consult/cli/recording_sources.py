"""The argument that names recordings, in files and folders."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from consult.consultation.recordings.reader import find_recordings, read_recordings
from consult.consultation.recordings.recording import Recording
from consult.errors import ConsultError, Problem, counted, listed
from consult.terminal.output import note


class Gathered(NamedTuple):
    recordings: list[Recording]
    problems: list[Problem]
    """One for each file that could not be read."""
    files: list[Path]


def add_recordings(parser: ArgumentParser) -> None:
    parser.add_argument(
        "recordings", metavar="RECORDING", nargs="+", type=Path, help="a file, or a folder of them"
    )


def gather(names: Sequence[Path]) -> Gathered:
    """To find no recording at all is an error, so that a wrong folder cannot pass as a test."""
    files, others = find_recordings(names)
    if others:
        passed = listed([path.name for path in others], 3)
        note(f"Left out {counted(len(others), 'file')} of other kinds: {passed}.")
    if not files:
        message = 'there is no recording here. Make one with "consult run KB --record FILE".'
        raise ConsultError(message, file=names[0])
    gathered = Gathered([], [], files)
    for path in files:
        try:
            gathered.recordings.extend(read_recordings(path))
        except ConsultError as error:
            gathered.problems.extend(error.problems)
    for recording in gathered.recordings:
        if recording.torn:
            note(f"{recording.file}: its last line was cut short, and is left out.")
    return gathered
