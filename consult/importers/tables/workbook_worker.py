"""Runs calamine in a process of its own: a workbook in, a line of JSON for each event out.

Calamine fills in the whole rectangle around a sheet's cells, and aborts when memory runs out, so
a file of a few kilobytes could take down the program that opens it. This script imports nothing
from consult, so that it starts quickly.
"""

import io
import json
import sys
from contextlib import suppress

MAX_MEMORY = 2**30
MAX_OUTPUT = 128 * 2**20


def main(max_cells: int, wanted: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system has such limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    room = MAX_OUTPUT
    for entry in workbook.sheets_metadata:
        _send(json.dumps({"name": entry.name}))
        shown = entry.typ == SheetTypeEnum.WorkSheet and entry.visible == SheetVisibleEnum.Visible
        if entry.name.strip().casefold() != wanted if wanted else not shown:
            continue
        sheet = workbook.get_sheet_by_name(entry.name)
        max_cells -= sheet.height * sheet.width
        if max_cells < 0:
            raise MemoryError
        content = {
            "start": sheet.start or (0, 0),
            "merged": sheet.merged_cell_ranges or [],
            "rows": sheet.to_python(),
        }
        line = json.dumps(content, default=lambda date: [str(date)])
        if (room := room - len(line)) < 0:
            raise MemoryError
        _send(line)


def _send(line: str) -> None:
    print(line, flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]), json.loads(sys.argv[2]))
