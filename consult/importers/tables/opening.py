"""From a file to its grids, whether it is text or a workbook."""

import re
from pathlib import Path

from consult.errors import ConsultError
from consult.files import decode
from consult.importers.reading import WORKBOOK_MARKS, Reading
from consult.importers.tables.delimited import read_delimited
from consult.importers.tables.grid import Grid, named
from consult.importers.tables.records import read_json_records


def open_grids(data: bytes, path: Path, reading: Reading) -> list[Grid]:
    """A grid for each sheet that has cells. The content decides: files get the wrong suffix."""
    if data.startswith(WORKBOOK_MARKS):
        from consult.importers.tables.workbook import read_workbook

        grids = read_workbook(data, str(path), reading.sheet)
    else:
        text, notes = decode(data, path, reading.encoding)
        is_json = path.suffix.lower() == ".json" or re.match(r'\s*\[\s*\{\s*"', text)
        grids = [(read_json_records if is_json else read_delimited)(text, str(path))]
        grids[0].notes += notes
    if filled := [grid for grid in grids if grid.rows]:
        return filled
    raise ConsultError("the table is empty. It needs a header, and rows below it.", file=path)


def main_grid(grids: list[Grid]) -> Grid:
    """The first sheet that holds a table, provided that no later one holds a larger."""
    if len(grids) == 1:
        return grids[0]
    tables = [grid for grid in grids if _size(grid)] or grids[:1]
    if max(tables, key=_size) is not tables[0]:
        sheets = named(str(grid.sheet) for grid in tables)
        raise tables[0].error(f"several sheets hold a table: {sheets}. Choose one with --sheet.")
    others = named(str(grid.sheet) for grid in grids if grid is not tables[0])
    tables[0].notes.append(f"Sheets not read: {others}. --sheet chooses another.")
    return tables[0]


def _size(grid: Grid) -> int:
    wide = [filled for row in grid.rows if (filled := len(row.cells) - row.cells.count("")) > 1]
    return sum(wide) if len(wide) > 1 else 0
