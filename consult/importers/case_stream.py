"""The cases of a table that may be too long to hold.

Such a file is read twice. The first pass keeps a sample, which is read as any table of cases is.
The second reads every row as the sample was read.
"""

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import BinaryIO, NamedTuple, Protocol

from consult.errors import ConsultError
from consult.files import LongText, read_bytes
from consult.importers.case_columns import Answered, Column, answers_of
from consult.importers.case_sample import END_ROWS, Sample
from consult.importers.cases import CaseReader, cases_in, class_finder, header_of
from consult.importers.reading import WORKBOOK_MARKS, Reading, TableSource
from consult.importers.tables.delimited import Record, stream_delimited
from consult.importers.tables.grid import Grid, grid_of, tidy
from consult.knowledge.base import KnowledgeBase

_LONG_BYTES = 2**18
_BLOCK_CELLS = 20_000
_JSON = re.compile(rb"\W*\[\W*\{")


class Listener(Protocol):
    def tell(self, text: str) -> None:
        """A note on how the file is read."""

    def reading(self, rows: int) -> None:
        """How far the first pass has come."""


class CaseStream(NamedTuple):
    cases: Iterator[Answered]
    total: int


@contextmanager
def open_cases(
    path: Path, kb: KnowledgeBase, expect: str | None, reading: Reading, listener: Listener
) -> Iterator[CaseStream]:
    """The cases that `read_cases` gives, with their cells read as answers."""
    with ExitStack() as stack:
        stream = _rereadable(path, stack)
        if stream and _is_long_text(stream, path, kb):
            text = LongText(stream, path, reading.encoding)
            if sampled := _sampled(text, str(path), kb, listener):
                yield _streamed(text, *sampled, kb, expect, reading, listener)
                return
        data = _whole(stream) if stream and path.is_fifo() else read_bytes(path)
        cases, notes = cases_in(data, path, kb, expect, reading)
        _tell(notes, listener)
        yield CaseStream(iter(answers_of(cases, kb, str(path))), len(cases))


def _rereadable(path: Path, stack: ExitStack) -> BinaryIO | None:
    """None for a device, and for a file that cannot be opened: `read_bytes` will say why."""
    with suppress(OSError):
        if path.is_file():
            return stack.enter_context(path.open("rb"))
        if path.is_fifo():
            pipe = stack.enter_context(path.open("rb"))
            return _copy_of(pipe, path, stack)
    return None


def _copy_of(pipe: BinaryIO, path: Path, stack: ExitStack) -> BinaryIO:
    try:
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115 - the stack closes it.
        shutil.copyfileobj(pipe, copy)
        copy.flush()
    except OSError as error:
        message = f"cannot keep a copy of the pipe: {error.strerror}. Give the cases as a file."
        raise ConsultError(message, file=path) from None
    return copy


def _whole(stream: BinaryIO) -> bytes:
    stream.seek(0)
    return stream.read()


def _is_long_text(stream: BinaryIO, path: Path, kb: KnowledgeBase) -> bool:
    size = stream.seek(0, 2)
    stream.seek(0)
    start = stream.read(1000)
    if start.startswith(WORKBOOK_MARKS) or _JSON.match(start) or path.suffix.lower() == ".json":
        return False
    with suppress(OSError):
        if isinstance(kb.source, TableSource) and Path(str(kb.source.file)).stat().st_size == size:
            return False  # It may be the knowledge base's own table.
    return size > _LONG_BYTES


def _sampled(
    text: LongText, file: str, kb: KnowledgeBase, listener: Listener
) -> tuple[Grid, int] | None:
    """The sample, and how many rows it stands for. None if the first rows are all blank."""
    separator, records = stream_delimited(text.lines(), file)
    records = (record for record in records if any(record[1]))
    head = list(islice(records, END_ROWS))
    if not (grid := grid_of(head, file)).rows:
        return None
    header, questions = header_of(grid, kb)
    sample = Sample(header, questions, head)
    for block in _blocks(records, header.written):
        sample.add(block)
        listener.reading(sample.count)
    return Grid(file, sample.rows(file), text.notes, separator), sample.count


def _streamed(
    text: LongText,
    grid: Grid,
    count: int,
    kb: KnowledgeBase,
    expect: str | None,
    reading: Reading,
    listener: Listener,
) -> CaseStream:
    lines = {row.line for row in grid.rows}
    reader = CaseReader([grid], kb, expect, reading.decimal)
    no_cases = lines.difference(row.line for row in grid.rows[1:])
    _tell(grid.notes, listener)
    answers_of(reader.cases().cases, kb, grid.file)  # Most faults show before any result does.
    records = (
        (line, cells)
        for line, cells in stream_delimited(text.lines(), grid.file)[1]
        if line not in no_cases and any(map(tidy, filter(None, cells)))
    )
    return CaseStream(_answered(records, reader, listener), count - len(no_cases))


def _answered(
    records: Iterator[Record], reader: CaseReader, listener: Listener
) -> Iterator[Answered]:
    width, at = len(reader.grid.rows[0].cells), reader.expected_at
    names, columns = list(reader.columns), [Column(reader, name) for name in reader.columns]
    texts_in = itemgetter(*reader.columns.values(), 0)  # With one index, it would give no tuple.
    class_of = class_finder(reader.kb)
    expected = lru_cache(2 * len(reader.kb.classes))(lambda text: class_of(tidy(text)))

    def read(line: int, cells: list[str]) -> Answered:
        answers = dict(zip(names, map(dict.__getitem__, columns, texts_in(cells)), strict=True))
        return Answered(line, answers, None if at is None else expected(cells[at]))

    for block in _blocks(records, width):
        for _, cells in block:
            cells += [""] * (width - len(cells))
        for line, cells in block:
            try:
                case = read(line, cells)
            except KeyError:
                for column in columns:
                    if not column.knows(cells):
                        column.learn(block)
                _tell(reader.grid.notes, listener)
                case = read(line, cells)
            yield case
        for column in columns:
            column.trim()


def _blocks(records: Iterator[Record], width: int) -> Iterator[list[Record]]:
    while block := list(islice(records, _BLOCK_CELLS // width + 1)):
        yield block


def _tell(notes: list[str], listener: Listener) -> None:
    while notes:
        listener.tell(notes.pop(0))
