"""Bring a grid into one shape, whatever its layout: a header, and a row for each class or case."""

from consult.importers.reading import Layout, Reading, names_in
from consult.importers.tables.body import check_one_table, clear_body, skip_headings
from consult.importers.tables.choosing import Ignored
from consult.importers.tables.couplets import refuse_couplets
from consult.importers.tables.grid import Grid
from consult.importers.tables.header import check_header, skip_titles
from consult.importers.tables.layouts import find_layout
from consult.importers.tables.listings import from_lists, from_long, from_pairs
from consult.importers.tables.transposing import transpose


def arrange(grid: Grid, reading: Reading) -> Layout:
    """Gives the layout that the grid had."""
    layout = reading.layout or _layout(grid, reading)
    ignored = Ignored(reading.ignore)
    if layout != "lists":
        _clear(grid, layout)
        ignored.leave_out(grid)
    if reading.transposed:
        transpose(grid, reading)
    if layout == "chances":
        from_pairs(grid, reading)
    elif layout != "matrix":
        if len(names := names_in(reading.class_column)) > 1:
            raise grid.error(f"the layout {layout} has one column of classes. Name only one.")
        (from_lists if layout == "lists" else from_long)(grid, names[0] if names else None)
    if reading.transposed or grid.rearranged:
        ignored.leave_out(grid)
    ignored.check_found(grid)
    return layout


def _layout(grid: Grid, reading: Reading) -> Layout:
    if reading.transposed or len(names_in(reading.class_column)) > 1:
        return "matrix"
    refuse_couplets(grid)
    return find_layout(grid)


def _clear(grid: Grid, layout: Layout) -> None:
    if grid.from_records:
        return
    skip_titles(grid)
    clear_body(grid)
    if layout in ("matrix", "chances"):
        check_header(grid)
    if layout == "matrix":
        check_one_table(grid)
        skip_headings(grid)
