"""Menus that are unlikely to be what the author meant. A column gets one such doubt at most."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping
from itertools import combinations, islice
from typing import NamedTuple

from consult.errors import quoted
from consult.importers.reading import Reading
from consult.importers.tables.chances import ASKS_HOW_OFTEN, are_worded_chances, chance_in
from consult.importers.tables.grid import holder, named
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.numbers import are_bands, readings_of
from consult.importers.tables.qualifiers import stated_chance
from consult.importers.tables.remedies import column_line, keep
from consult.importers.tables.words import YES, are_opposites, fold, in_quotes, is_word

_PLAIN_NUMBER = re.compile(r"-?\d+")
_SIGNED_DIGITS = re.compile(
    r"\d.*[^\w\s]|[^\w\s].*\d|\d ?[^\W\d]{1,7} ?\d|^(?:ca?|about|approx) ?\d"
)
_NAME_WITH_DIGITS = re.compile(
    r"(?!ca?\b|about|approx|circa)[^\W\d]+[ .-]?\d[\w.]*|\d+-[^\W\d]+|\d+x\d"
)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_SPAN = re.compile(rf"(?i)\w[\w ]*(?: to |\.\.|\u2013| - )\w[\w ]*|{_MONTH}-{_MONTH}")
_JOINER = re.compile(r" ?[,+&] ?| and/or | and | or ")
_MIDDLES = {"medium", "moderate", "normal", "intermediate", "average", "middle"}
_BOTH = {"both", "all", "mixed"}
_MOST_WORDS = 12
_MOST_ANSWERS = 2000


class _Suspicion(NamedTuple):
    code: str
    answer: str
    """The one whose cell is pointed at."""
    summary: str
    condition: str
    """When the entry would be right."""
    entry: Mapping[str, object]


def doubt_answers(matrix: Matrix, reading: Reading, like_chances: Container[str]) -> None:
    """The columns that are `like_chances` already have a doubt about their digits and hedges."""
    menus = _Menus(matrix, like_chances)
    for name, column in matrix.questions.items():
        if name in matrix.kept or column.ask_last:
            continue
        if found := next(menus.suspicions(name), None):
            place = matrix.places[name]
            header = matrix.grid.name_of(place)
            lines = column_line(reading, header, found.entry, matrix.entries.get(header, {}))
            matrix.grid.doubt(
                found.code,
                f"Under {quoted(name)}, {found.summary}",
                f"{keep(reading)} {found.condition}, {lines}",
                holder(matrix.rows, place, found.answer) or matrix.grid.rows[0],
                place,
            )


class _Menus:
    def __init__(self, matrix: Matrix, like_chances: Container[str]) -> None:
        self.matrix = matrix
        self.like_chances = like_chances
        self.copies = Counter(
            frozenset(map(fold, column.answers)) for column in matrix.questions.values()
        )
        """How many columns have each menu."""

    def suspicions(self, name: str) -> Iterator[_Suspicion]:
        column = self.matrix.questions[name]
        if column.unread:
            summary = f"these could not be made out, and allow any answer: {named(column.unread)}."
            cells = {text: ["?"] for text in column.unread[:_MOST_WORDS]}
            condition = 'To give their answers in place of "?"'
            yield _Suspicion("unread_cell", column.unread[0], summary, condition, {"cells": cells})
        if column.kind != "choice":
            return
        quoted_texts = "".join(text for text in column.cells if '"' in text)
        answers = [a for a in column.answers[:_MOST_ANSWERS] if in_quotes(a) not in quoted_texts]
        header = self.matrix.grid.name_of(self.matrix.places[name])
        amounts = [each for answer in answers for each in islice(readings_of(answer).values(), 1)]
        of_bands = self.matrix.holds_cases and are_bands(amounts)
        if name not in self.like_chances:
            unread = [answer for answer in answers if not (of_bands and readings_of(answer))]
            yield from _digits_and_signs(unread, header)
        if not self.matrix.holds_cases:
            yield from self._third_answer(name, answers)
            yield from _overlapping(answers, self.matrix.entries.get(header, {}).get("cells", ()))
            if not (name in self.like_chances or ASKS_HOW_OFTEN.search(name)):
                yield from _hedges(answers)
            yield from _run_together(answers)
            yield from _spelt_alike(answers)

    def _third_answer(self, name: str, answers: list[str]) -> Iterator[_Suspicion]:
        if not 2 < len(answers) < 6 or all(map(_PLAIN_NUMBER.fullmatch, answers)):
            return
        cells = self.matrix.questions[name].cells
        counts: Counter[object] = Counter()
        for text, times in Counter(self.matrix.texts[name] if len(answers) == 3 else ()).items():
            counts.update(dict.fromkeys(cells[text], times))
        for pair in combinations(answers, 2):
            others = [answer for answer in answers if answer not in pair]
            is_odd = len(others) == 1 and self._is_odd_one_out(others[0], pair, counts)
            if is_odd or are_opposites(*map(fold, pair)):
                summary = f"{named(others)} rules out both {quoted(pair[0])} and {quoted(pair[1])}."
                condition = "If it allows either"
                yield _Suspicion("third_answer", others[0], summary, condition, {"either": others})

    def _is_odd_one_out(self, third: str, pair: tuple[str, str], counts: Counter[object]) -> bool:
        """In any language: it is rare, and other columns make do with the pair, or nearly."""
        if fold(third) in _MIDDLES | _BOTH:
            return fold(third) in _BOTH
        without = self.copies[frozenset(map(fold, pair))]
        alike = self.copies[frozenset(map(fold, (*pair, third)))]
        lead = min(counts[answer] for answer in pair) - counts[third]
        return (bool(without) and without + lead > 1) or (
            alike > 1 and lead > 0 and 7 * counts[third] < counts.total()
        )


def _digits_and_signs(answers: list[str], header: str) -> Iterator[_Suspicion]:
    """Numbers in a notation that was not understood, so that each became an answer to choose."""
    with_digits = [a for a in answers if re.search(r"\d", a) and not _NAME_WITH_DIGITS.fullmatch(a)]
    odd = [
        a for a in with_digits if _SIGNED_DIGITS.search(a[:100]) and not _PLAIN_NUMBER.fullmatch(a)
    ]
    if odd and 2 * len(with_digits) >= len(answers) > 1:
        summary = (
            f"a person must choose from texts such as {named(odd[:3])}, and cannot give a number."
        )
        if len(with_digits) == len(answers):
            condition, entry = (
                "If each cell runs from its least number to its greatest",
                {"range": [header]},
            )
            yield _Suspicion("unread_numbers", odd[0], summary, condition, entry)
        else:
            words = [answer for answer in answers if answer not in with_digits]
            condition = "If they are numbers or ranges, and the words allow any"
            yield _Suspicion(
                "unread_numbers", odd[0], summary, condition, {"range": [header], "either": words}
            )


def _overlapping(answers: list[str], settled: Container[str]) -> Iterator[_Suspicion]:
    """As "red to brown" holds "red", and "May-July" runs over other answers."""
    by_words = {tuple(re.findall(r"[^\W_]+", fold(answer))): answer for answer in answers}
    if len(answers) == 2 and are_opposites(*map(fold, answers)):
        return
    cells = {}
    for words, answer in by_words.items():
        ends = combinations(range(min(len(words), _MOST_WORDS) + 1), 2)
        runs = dict.fromkeys(words[start:end] for start, end in ends)
        inner = [by_words[run] for run in runs if run != words and run in by_words]
        if inner and words[0] in ("not", "non", "no"):
            inner = [other for other in answers if other not in (*inner, answer)][:_MOST_WORDS]
        if answer not in settled and (inner or (_SPAN.fullmatch(answer[:100]) and answers[1:])):
            cells[answer] = [answer, *inner] if inner else ["?"]
    for answer, meant in list(cells.items())[:1]:
        rival = "those that it spans" if meant == ["?"] else named(meant[1:])
        summary = f"{quoted(answer)} is an answer of its own, which rules out {rival}."
        entry = {"cells": cells}
        yield _Suspicion("overlapping_answers", answer, summary, "If it takes in others", entry)


def _hedges(answers: list[str]) -> Iterator[_Suspicion]:
    """As "usually" and "yes" are beside "mild", and "common" beside "no". None can be observed."""
    if are_worded_chances(answers):
        sides = any(fold(answer) in YES or fold(answer) == "no" for answer in answers)
        hedges = [answer for answer in answers if sides and chance_in(answer)]
    else:
        hedges = [a for a in answers if fold(a) == "yes" or (is_word(a) and stated_chance(a))]
    if hedges and (others := [answer for answer in answers if answer not in hedges]):
        summary = f"{named(hedges)} is an answer to choose, which rules out {named(others)}."
        yield _Suspicion("third_answer", hedges[0], summary, "If it allows any", {"either": hedges})


def _run_together(answers: list[str]) -> Iterator[_Suspicion]:
    """Lists that were not parted: "red + white" beside "blue + white", or "ab" beside a and b."""
    letters = {answer for answer in answers if len(answer) == 1 and answer.isalpha()}
    lists = {a: list(a) if letters >= {*a} else _JOINER.split(a) for a in answers}
    uses = Counter(fold(piece) for pieces in lists.values() for piece in set(pieces))
    cells = {
        answer: pieces
        for answer, pieces in lists.items()
        if pieces[1:] and all(pieces) and any(uses[fold(piece)] > 1 for piece in pieces)
    }
    for answer, pieces in list(cells.items())[:1]:
        summary = f"{quoted(answer)} is one answer, but may be several: {named(pieces)}."
        yield _Suspicion(
            "overlapping_answers", answer, summary, "If it is several", {"cells": cells}
        )


def _spelt_alike(answers: list[str]) -> Iterator[_Suspicion]:
    """The same letters but for spaces and signs, or for one letter more that is not the first."""
    letters: dict[str, str] = {}
    for answer in answers:
        key = re.sub(r"[\W_]", "", fold(answer))
        if len(key) > 2 and key.isalpha() and letters.setdefault(key, answer) != answer:
            yield _same_as(answer, letters[key])
    for key, answer in letters.items():
        for n in range(1, len(key)) if 5 < len(key) < 40 else ():
            if other := letters.get(key[:n] + key[n + 1 :]):
                yield _same_as(other, answer)


def _same_as(answer: str, other: str) -> _Suspicion:
    summary = f"{quoted(answer)} and {quoted(other)} are two answers, which rule each other out."
    return _Suspicion(
        "similar_answers", answer, summary, "If they are one", {"cells": {answer: [other]}}
    )
