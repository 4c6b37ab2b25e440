"""Recognise a dichotomous key that is kept as a table: a row for each lead of each couplet."""

import re
from collections import Counter
from collections.abc import Sequence

from consult.importers.tables.grid import Grid, columns_of
from consult.importers.unread_formats import DICHOTOMOUS

_COUPLET = re.compile(r"(?i)[a-z]?(\d{1,4})(?:[. ]?[a-z'\u2032*-]|\.[12])?[.)]?")
_GOES_TO = re.compile(r"(?i)(?:go ?to |see |couplet |step |-> ?|→ ?|[a-z])*?(\d{1,4})[.a]?")
_MOST_COLUMNS = 12


def refuse_couplets(grid: Grid) -> None:
    """One column numbers the couplets, and another leads once to each of them but the first."""
    if len(grid.rows[0].cells) > _MOST_COLUMNS or len(grid.rows) > 10_000:
        return
    for start in (1, 0):
        columns = columns_of(grid.rows[start:])
        for cells in columns:
            if (couplets := _couplets(cells)) and any(_leads_on(c, couplets) for c in columns):
                remedy = "If each row is a class or a case, give --layout matrix."
                raise grid.error(f"{DICHOTOMOUS} {remedy}", grid.rows[0])


def _couplets(cells: Sequence[str]) -> list[str]:
    """Each row's couplet; none unless most couplets have two leads or so, one below the other."""
    numbers: list[str] = []
    for text in cells:
        if found := _COUPLET.fullmatch(text):
            numbers.append(found[1])
        elif numbers and not text.strip("-\u2013"):
            numbers.append(numbers[-1])
        else:
            return []
    sizes = Counter(numbers).values()
    paired = len(sizes) > 1 and min(sizes) > 1 and len(numbers) <= 3 * len(sizes)
    return numbers if paired and numbers == sorted(numbers, key=int) else []


def _leads_on(cells: Sequence[str], couplets: Sequence[str]) -> bool:
    steps = [
        (couplet, found[1])
        for couplet, text in zip(couplets, cells, strict=True)
        if (found := _GOES_TO.fullmatch(text)) and found[1] != "0"
    ]
    onward = all(int(couplet) < int(target) for couplet, target in steps)
    reached = {target for _, target in steps} == set(couplets) - {couplets[0]}
    return onward and reached and len(steps) < len(cells)
