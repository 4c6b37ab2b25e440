"""From a key to a document."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from consult.errors import ConsultError, listed, quoted
from consult.importers.cells import Cell, Column, Numbers, by_column
from consult.importers.giveaways import CODE, Giveaway, find_giveaway
from consult.importers.imported import Imported
from consult.importers.keys.dependencies import Dependencies, Settled
from consult.importers.keys.groups import make_groups
from consult.importers.keys.ids import make_ids
from consult.importers.keys.model import LAST_RESORT, Character, Key, Need, Taxon
from consult.importers.keys.sparse import INCLUDE_SPARSE, Sparse
from consult.importers.keys.text import paragraphs
from consult.knowledge.compiling.expressions import quote
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.schema import (
    AnswerEntry,
    ClassEntry,
    Document,
    NumberEntry,
    QuestionEntry,
    RuleEntry,
    WrittenCondition,
    WrittenSigns,
)

_Described = tuple[Taxon, list[Settled]]


def import_key(key: Key, *, offer_sparse: bool = True) -> Imported:
    """The key as a document, with notes on all that was done to it.

    Without `offer_sparse` every taxon that has a score simply stays in, as in the key's own viewer.
    """
    dependencies = Dependencies(key)
    described, empty = [], []
    for taxon in key.taxa:
        rows = list(map(dependencies.settle, taxon.descriptions))
        if any(any(row.cells.values()) for row in (rows if offer_sparse else taxon.descriptions)):
            described.append((taxon, rows))
        else:
            empty.append(taxon.name.brief)
    if not described:
        message = "no taxon has data that a question could test. Export the key's descriptions too."
        raise ConsultError(message, file=key.path)
    notes = [*key.notes, *(f"{what}: {count:,}." for what, count in key.tally.items() if count)]
    left_out = _leave_out(empty, key, notes)
    sparse = _find_sparse(described if offer_sparse else [], key)
    _warn_of_exact_values(key)
    _put_giveaways_last(described, key)
    writer = _Writer(key)
    questions = {
        writer.ids[name]: writer.question(name, dependencies.needs.get(name, []))
        for name in key.characters
    }
    if sparse.names:
        questions = {INCLUDE_SPARSE: sparse.question(), **questions}
        notes.append(sparse.note())
    document = Document(
        title=key.title,
        description=paragraphs(key.description, left_out),
        groups=writer.groups,
        questions=questions,
        classes=writer.classes(described, sparse),
    )
    return Imported(document, notes, doubts=list(key.doubts.values()))


def _leave_out(empty: list[str], key: Key, notes: list[str]) -> str | None:
    """Tell of the taxa without data. Returns a paragraph for the description."""
    if not empty:
        return None
    notes.append(f"Taxa left out, as they have no data: {len(empty):,} ({listed(empty, 3)}).")
    summary = f"no answer could test {listed(empty, 1)}, so a specimen would get another name."
    key.doubt("no_data", summary, "Describe each in the key, or remove it.")
    return f"These have no data, so they are never named: {'; '.join(empty)}."


def _warn_of_exact_values(key: Key) -> None:
    """Nobody measures a specimen to the very number that the author did."""
    if names := [quoted(key.characters[name].name.brief or name) for name in key.exact]:
        summary = f"a measurement without a range must be matched exactly, in {listed(names, 3)}."
        key.doubt("exact_measurement", summary, key.exact_remedy, next(iter(key.exact.values())))


def _put_giveaways_last(described: Sequence[_Described], key: Key) -> None:
    """Characters that the author has already made a last resort need no warning."""
    names = [taxon.name.brief for taxon, rows in described for _ in rows]
    columns = by_column([row.cells for _, rows in described for row in rows])
    count = len(set(names))
    found: dict[str, list[Giveaway]] = defaultdict(list)
    for name, character in key.characters.items():
        if character.cost < LAST_RESORT and not character.ask_last:
            allowing = _rows_by_answer(character, columns.get(name, {}))
            if giveaway := find_giveaway(character.name.brief, allowing, names, count):
                character.ask_last = True
                found[giveaway.holds].append(giveaway)
    for first, *others in found.values():
        headers = list(dict.fromkeys(quoted(each.column) for each in others))
        also = f"The same goes for {listed(headers, 20)}. " if others else ""
        remedy = 'If it can be seen, run "consult import" and remove its "ask_last".'
        key.doubt(CODE, first.summary, also + remedy)


def _rows_by_answer(character: Character, column: Column) -> dict[str, list[int]]:
    """The answers are in the words that a person would be offered."""
    labels = {state: label.brief or label.full for state, label in character.states.items()}
    allowing: dict[str, list[int]] = defaultdict(list)
    for cell, rows in column.items():
        for answer in _in_words(cell) if isinstance(cell, tuple) else map(labels.__getitem__, cell):
            allowing[answer] += rows
    return allowing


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
        self._written: list[dict[str, dict[Cell, str | list[str]]]] = [
            {name: {} for name in key.characters} for _ in ("without n/a", "with n/a")
        ]
        self.groups, self._group_of = make_groups(key.characters)

    def question(self, name: str, needs: list[Need]) -> QuestionEntry:
        character = self._characters[name]
        entry = QuestionEntry(
            ask=character.name.full or None,
            help=character.help,
            cost=character.cost,
            answers=self._menu(name) or None,
            only_if=self._only_if(needs) if needs else None,
            group=self._group_of.get(name),
            image=character.images,
            ask_last=character.ask_last,
        )
        number = NumberEntry(unit=character.unit, whole=character.whole)
        return entry if character.states else entry.model_copy(update={"number": number})

    def classes(self, described: Sequence[_Described], sparse: Sparse) -> dict[str, ClassEntry]:
        ids = make_ids([taxon.name for taxon, _ in described], "taxon")
        return {
            ids[number]: ClassEntry(
                label=taxon.name.full or None,
                prior=taxon.prior,
                advice=paragraphs(taxon.advice, sparse.caution(number)),
                link=taxon.link,
                image=taxon.images,
            ).model_copy(update=self._rules(rows, opt_in=number in sparse))
            for number, (taxon, rows) in enumerate(described)
        }

    def _menu(self, name: str) -> list[str] | dict[str, str | AnswerEntry]:
        character = self._characters[name]
        menu: dict[str, str | AnswerEntry] = {}
        for state, answer in self._answers[name].items():
            label, detail = character.states[state].full, character.details.get(state)
            menu[answer] = detail.model_copy(update={"label": label}) if detail else label
        return list(menu) if list(menu) == list(menu.values()) else menu

    def _rules(self, rows: list[Settled], *, opt_in: bool) -> dict[str, object]:
        """The keys of a class that say when it fits, in the shortest form that holds them."""
        first = {INCLUDE_SPARSE: "yes"} if opt_in else {}
        rules = [
            RuleEntry(
                when=first | self._rule(row.cells, row.may_not_apply),
                signs=self._signs(row) or None,
                note=row.form,
            )
            for row in rows
        ]
        if len(rules) == 1:
            return {"when": rules[0].when, "signs": rules[0].signs}
        if any(rule.signs or rule.note for rule in rules):
            return {"rules": rules}
        return {"when": [rule.when for rule in rules]}

    def _signs(self, row: Settled) -> WrittenSigns:
        return {
            self.ids[name]: {
                self._answers[name][value] if isinstance(value, str) else str(value): chance
                for value, chance in chances.items()
            }
            for name, chances in row.chances.items()
        }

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
        """Equal cells share one list."""
        rule = {}
        for name in sorted(cells, key=self._places.__getitem__):
            cell, or_not = cells[name], name in may_not_apply
            known = self._written[or_not][name]
            if (written := known.get(cell)) is None:
                answers = self._cell(name, cell) + [NOT_APPLICABLE] * or_not
                written = known[cell] = answers[0] if len(answers) == 1 else answers
            rule[self.ids[name]] = written
        return rule

    def _cell(self, name: str, cell: Cell) -> list[str]:
        if isinstance(cell, tuple):
            return _in_words(cell)
        answers = self._answers[name]
        if len(cell) == 1:
            return [answers[state] for state in cell]
        return [answer for state, answer in answers.items() if state in cell]


@lru_cache(maxsize=4096)
def _in_words(numbers: Numbers) -> list[str]:
    return list(map(str, numbers))
