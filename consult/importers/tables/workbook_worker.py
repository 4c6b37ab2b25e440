"""Runs calamine in a process of its own: a workbook in, a line of JSON for each event out.

Calamine fills in the whole rectangle around a sheet's cells, and aborts when memory runs out, so
a file of a few kilobytes could take down the program that opens it. This script imports nothing
from consult, so that it starts quickly.
"""

import io
import json
import re
import sys
from contextlib import suppress
from typing import Any

MAX_MEMORY = 2**30
MAX_OUTPUT = 128 * 2**20

NO_VALUE = "\ufdd0"
"""Stands for an error such as #N/A. Like the next, it is a character that no text may hold."""
PERCENTAGE = "\ufdd1"
"""Comes before a number that is shown as a percentage."""


def shows_percent(number_format: str) -> bool:
    """A % in quotes, or after a backslash, is only printed: the number is not multiplied."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format[:300])


def main(max_cells: int, wanted: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system has such limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    data = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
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
        start, rows = sheet.start or (0, 0), sheet.to_python()
        merged = sheet.merged_cell_ranges or []
        content: dict[str, object] = {"start": start, "merged": merged, "rows": rows}
        if not data.startswith(b"PK"):
            try:
                _mark_xls(data, entry.name, start, rows)
            except Exception:  # noqa: BLE001 (xlrd fails in many ways on files that calamine reads)
                content["unmarked"] = True
        line = json.dumps(content, default=lambda date: [str(date)])
        if (room := room - len(line)) < 0:
            raise MemoryError
        _send(line)


def _mark_xls(data: bytes, name: str, start: tuple[int, int], rows: list[list[Any]]) -> None:
    """Calamine tells neither a cell's format nor its error, and xlrd does."""
    import xlrd  # type: ignore[import-untyped]

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    percents = {
        key for key, each in book.format_map.items() if shows_percent(each.format_str or "")
    }
    sheet = book.sheet_by_name(name)
    for line, row in enumerate(rows, start[0]):
        for place, cell in enumerate(sheet.row_slice(line, start[1], start[1] + len(row))):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                row[place] = NO_VALUE
            elif cell.ctype == xlrd.XL_CELL_NUMBER:
                is_percent = book.xf_list[cell.xf_index].format_key in percents
                row[place] = f"{PERCENTAGE}{cell.value}" if is_percent else row[place]


def _send(line: str) -> None:
    print(line, flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]), json.loads(sys.argv[2]))
