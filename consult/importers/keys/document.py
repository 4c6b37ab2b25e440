"""From a key to a document."""

from collections.abc import Sequence

from consult.errors import ConsultError, listed
from consult.importers.cells import Cell
from consult.importers.imported import Imported
from consult.importers.keys.dependencies import Dependencies, Settled
from consult.importers.keys.ids import make_ids
from consult.importers.keys.model import Key, Need, Taxon
from consult.importers.keys.sparse import INCLUDE_SPARSE, Sparse
from consult.knowledge.compiling.expressions import quote
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.schema import (
    ClassEntry,
    Document,
    NumberEntry,
    QuestionEntry,
    WrittenCondition,
)

_Described = tuple[Taxon, list[Settled]]


def import_key(key: Key) -> Imported:
    """The key as a document, with notes on all that was done to it."""
    dependencies = Dependencies(key)
    settled = [(taxon, list(map(dependencies.settle, taxon.descriptions))) for taxon in key.taxa]
    described = [(taxon, rows) for taxon, rows in settled if any(row.cells for row in rows)]
    empty = [taxon.name.brief for taxon, rows in settled if not any(row.cells for row in rows)]
    if not described:
        message = "no taxon has data that a question could test. Export the key's descriptions too."
        raise ConsultError(message, file=key.path)
    sparse = _find_sparse(described, key)
    writer = _Writer(key)
    questions = {
        writer.ids[name]: writer.question(name, dependencies.needs.get(name, []))
        for name in key.characters
    }
    notes = [*key.notes, *(f"{what}: {count:,}." for what, count in key.tally.items() if count)]
    paragraphs = [key.description] if key.description else []
    if empty:
        notes.append(f"Taxa left out, as they have no data: {len(empty):,} ({listed(empty, 3)}).")
        paragraphs.append(f"These have no data, so they are never named: {'; '.join(empty)}.")
    if sparse.names:
        questions = {INCLUDE_SPARSE: sparse.question(), **questions}
        notes.append(sparse.note())
    document = Document(
        title=key.title,
        description="\n\n".join(paragraphs) or None,
        questions=questions,
        classes=writer.classes(described, sparse),
    )
    return Imported(document, notes)


def _find_sparse(described: Sequence[_Described], key: Key) -> Sparse:
    """A taxon with several descriptions is judged by its fullest."""
    fullest = [max((row.cells for row in rows), key=len) for _, rows in described]
    return Sparse([taxon.name.brief for taxon, _ in described], fullest, key.path)


class _Writer:
    """Writes the parts of a key under their new ids."""

    def __init__(self, key: Key) -> None:
        self._characters = key.characters
        names = [character.name for character in key.characters.values()]
        ids = make_ids(names, "character", taken=[INCLUDE_SPARSE])
        self.ids = dict(zip(key.characters, ids, strict=True))
        self._places = {name: place for place, name in enumerate(key.characters)}
        self._answers = {
            name: dict(zip(c.states, make_ids(list(c.states.values()), "state"), strict=True))
            for name, c in key.characters.items()
        }
        self._written: dict[tuple[str, Cell], list[str]] = {}

    def question(self, name: str, needs: list[Need]) -> QuestionEntry:
        character = self._characters[name]
        labels = {self._answers[name][s]: label.full for s, label in character.states.items()}
        entry = QuestionEntry(
            ask=character.name.full or None,
            help=character.help,
            cost=character.cost,
            only_if=self._only_if(needs) if needs else None,
        )
        if not labels:
            number = NumberEntry(unit=character.unit, whole=character.whole)
            return entry.model_copy(update={"number": number})
        unlabelled = list(labels) == list(labels.values())
        return entry.model_copy(update={"answers": list(labels) if unlabelled else labels})

    def classes(self, described: Sequence[_Described], sparse: Sparse) -> dict[str, ClassEntry]:
        ids = make_ids([taxon.name for taxon, _ in described], "taxon")
        classes = {}
        for number, (taxon, rows) in enumerate(described):
            opt_in = {INCLUDE_SPARSE: "yes"} if number in sparse else {}
            rules = [opt_in | self._rule(row.cells, row.may_not_apply) for row in rows]
            classes[ids[number]] = ClassEntry(
                label=taxon.name.full or None,
                prior=taxon.prior,
                when=rules[0] if len(rules) == 1 else rules,
                advice="\n\n".join(filter(None, [taxon.advice, sparse.caution(number)])) or None,
            )
        return classes

    def _only_if(self, needs: list[Need]) -> WrittenCondition:
        if all(len(need) == 1 for need in needs):
            return self._rule({name: need[name] for need in needs for name in need}, set())
        return " and ".join(
            f"({' or '.join(self._test(name, states) for name, states in need.items())})"
            for need in needs
        )

    def _test(self, name: str, states: Cell) -> str:
        return f"{quote(self.ids[name])} in [{', '.join(map(quote, self._cell(name, states)))}]"

    def _rule(self, cells: dict[str, Cell], may_not_apply: set[str]) -> dict[str, str | list[str]]:
        rule: dict[str, str | list[str]] = {}
        for name in sorted(cells, key=self._places.__getitem__):
            answers = self._cell(name, cells[name]) + [NOT_APPLICABLE] * (name in may_not_apply)
            rule[self.ids[name]] = answers[0] if len(answers) == 1 else answers
        return rule

    def _cell(self, name: str, cell: Cell) -> list[str]:
        if (name, cell) not in self._written:
            self._written[name, cell] = (
                [str(interval) for interval in cell]
                if isinstance(cell, tuple)
                else [answer for state, answer in self._answers[name].items() if state in cell]
            )
        return self._written[name, cell]
