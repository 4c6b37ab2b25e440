"""The sheets of a workbook (XLSX, XLS or ODS), as grids."""

import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

from consult.errors import ConsultError, counted
from consult.importers.tables.grid import (
    MAX_CELLS,
    Grid,
    StoredNumber,
    check_size,
    grid_of,
    named,
)
from consult.importers.tables.workbook_marks import marked
from consult.importers.tables.workbook_worker import NO_VALUE, PERCENTAGE

MAX_UNPACKED_BYTES = 256 * 2**20
MAX_SECONDS = 30

_WORKER = Path(__file__).with_name("workbook_worker.py")
_DAMAGED = (
    "this is not a workbook that can be read: it may be damaged, or have a password. Open it in a "
    "spreadsheet, and save it as XLSX or CSV."
)


def read_workbook(data: bytes, file: str, sheet: str | None) -> list[Grid]:
    """The visible sheets, or the one that is named."""
    if data.startswith(b"PK"):
        data = _prepared(data, file)
    names: list[str] = []
    grids = []
    for event in _run_worker(data, file, sheet):
        if "name" in event:
            names.append(event["name"])
        else:
            grids.append(_grid(event, file, names[-1]))
    if not grids:
        cause = f'there is no sheet "{sheet}"' if sheet else "no sheet is visible"
        raise ConsultError(f"{cause}. Give --sheet one of: {named(names)}.", file=file)
    return grids


def _prepared(data: bytes, file: str) -> bytes:
    """Refuse a zip bomb, and mark the cells that calamine would misread."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                largest = max(parts, key=lambda part: part.file_size).filename
                raise ConsultError(
                    f"the workbook unpacks to over {MAX_UNPACKED_BYTES // 2**20} MB, most of all "
                    f"in {largest}. Save the one sheet as CSV.",
                    file=file,
                )
            return marked(archive) or data
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise ConsultError(_DAMAGED, file=file) from None


def _run_worker(data: bytes, file: str, sheet: str | None) -> list[dict[str, Any]]:
    wanted = json.dumps((sheet or "").strip().casefold())
    command = [sys.executable, "-P", str(_WORKER), str(MAX_CELLS), wanted]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        message = f"the workbook takes over {MAX_SECONDS} s to open. Save the one sheet as CSV."
        raise ConsultError(message, file=file) from None
    events = [json.loads(line) for line in done.stdout.split(b"\n")[:-1]]
    if not done.returncode:
        return events
    if done.returncode > 0 and not re.search(rb"(?i)memory|limit exceeded", done.stderr):
        raise ConsultError(_DAMAGED, file=file)
    place = f'sheet "{events[-1]["name"]}"' if events and "name" in events[-1] else "the workbook"
    raise ConsultError(
        f"{place} is too large: the limits are {MAX_CELLS:,} cells, counting the empty ones "
        "between, and 1 GB of memory. Delete stray cells beyond the table (Ctrl+End finds the "
        "last), or choose another sheet with --sheet.",
        file=file,
    )


def _grid(content: dict[str, Any], file: str, sheet: str) -> Grid:
    (top, left), values = content["start"], content["rows"]
    check_size(len(values), left + len(values[0]) if values else 0, file)
    rows = [[""] * left + _texts(row) for row in values]
    _fill_merged(rows, top, content["merged"])
    grid = grid_of(enumerate(rows, start=top + 1), file)
    grid.sheet = sheet
    if lost := sum(row.count(NO_VALUE) for row in values):
        cells = counted(lost, "cell")
        grid.notes.append(f"Read as unknown: {cells} with an error, or a formula never calculated.")
    if "unmarked" in content:
        grid.notes.append(
            "The formats of the cells could not be read, so 15% is 0.15 and an error is a blank. "
            "If it has such cells, save it as XLSX."
        )
    if dates := [value[0] for row in values for value in row if type(value) is list]:
        grid.notes.append(
            f"Read as text: {counted(len(dates), 'date')}, such as {dates[0]}. If the spreadsheet "
            "made that out of a range such as 1-3, write 1..3."
        )
    return grid


def _texts(row: list[Any]) -> list[str]:
    """A row of nothing but errors is a formula that was filled down beyond the table."""
    if NO_VALUE in row and all(value in ("", NO_VALUE) for value in row):
        return [""] * len(row)
    return [v if type(v) is str and v[:1] not in (NO_VALUE, PERCENTAGE) else _text(v) for v in row]


def _text(value: str | bool | float | list[str]) -> str:
    if isinstance(value, str):
        with suppress(ValueError):
            return StoredNumber(f"{float(value[1:]) * 100:.14g}%")
        return "#N/A" if value == NO_VALUE else value
    if isinstance(value, list):
        return value[0]
    if isinstance(value, bool):
        return "true" if value else "false"
    # Spreadsheets show 15 digits, which hides the noise in 0.1 + 0.2.
    return str(int(value)) if value % 1 == 0 else StoredNumber(f"{value:.15g}")


def _fill_merged(rows: list[list[str]], top: int, merged: list[list[list[int]]]) -> None:
    """A merged cell holds for all that it covers, unless it begins a row, as a title does."""
    room = MAX_CELLS
    for (first, left), (last, right) in merged:
        covered = rows[first - top : last - top + 1] if first >= top else []
        if not covered or left >= len(covered[0]):
            continue
        right = min(right, len(covered[0]) - 1) if any(covered[0][:left]) else left
        if (room := room - len(covered) * max(1, right - left + 1)) < 0:
            return  # Only ranges that overlap, which no spreadsheet saves, come to so many.
        for cells in covered:
            cells[left : right + 1] = [covered[0][left]] * (right - left + 1)
