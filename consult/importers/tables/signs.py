"""The signs of a table's rows."""

from consult.importers.tables.columns import Column
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import Matrix
from consult.knowledge.schema import WrittenSigns


def stand_alone(matrix: Matrix) -> bool:
    """Whether the classes have signs and no rules. Rules that test nothing would all be proven
    before the first question."""
    certain = any(any(column.cells.values()) for column in matrix.questions.values())
    return matrix.layout == "chances" or not certain


class RowSigns:
    """Beside a rule, they come from the cells that give a chance. Alone, they come from all."""

    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self.stand_alone = stand_alone(matrix)
        self._signs = {
            name: {t: s for t in column.cells if (s := self._sign(column, t)) is not None}
            for name, column in matrix.questions.items()
            if self.stand_alone or column.chances
        }
        columns = [[t if t in s else "" for t in matrix.texts[n]] for n, s in self._signs.items()]
        self.texts = list(zip(*columns, strict=True)) or [()] * len(matrix.rows)
        """For each row, the cells that its signs come from."""
        if self._signs:
            matrix.grid.notes.append(
                "Each cell is a sign, so a verdict is a guess. Only a chance of 0 or 1 rules out."
                if self.stand_alone
                else f'Words such as "usually", and percentages, are signs: {named(self._signs)}.'
            )

    def of(self, row: int) -> WrittenSigns | None:
        texts = self._matrix.texts
        signs = {n: s[texts[n][row]] for n, s in self._signs.items() if texts[n][row] in s}
        return signs if signs or self.stand_alone else None

    def frequencies(self, name: str) -> dict[str, float] | None:
        """A class that is silent on a sign would be taken to lack it, but a blank is unknown."""
        column = self._matrix.questions[name]
        has_gaps = self.stand_alone and len(self._signs[name]) < len(column.cells)
        return dict.fromkeys(column.answers, 1) or None if has_gaps else None

    def _sign(self, column: Column, text: str) -> object:
        cell = column.cells[text] if self.stand_alone else ()
        chances = column.chances.get(text) or {answer: 1 / len(cell) for answer in cell}
        if not chances:
            return None
        if column.kind == "yes/no":
            return chances["yes"] if "yes" in chances else round(1 - chances["no"], 9)
        return {str(answer): chance for answer, chance in chances.items()}
