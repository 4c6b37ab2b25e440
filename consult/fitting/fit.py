"""The whole of fitting, and the account of it that heads the file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from consult.errors import counted, quoted
from consult.fitting.caution import FOLDS, choose_caution
from consult.fitting.chances import Caution
from consult.fitting.counts import Counts
from consult.fitting.document import document_of
from consult.fitting.sample import Sample
from consult.fitting.scoring import Scores, cross_validate
from consult.importers.tables.grid import named
from consult.knowledge.schema import Document
from consult.wording.figures import amount, percent

_TOO_SURE = 0.05
_FEW_CASES = 5
_ALIKE = 0.85


@dataclass(frozen=True)
class Fit:
    sample: Sample
    document: Document
    caution: Caution
    echoes: dict[str, str]
    """The columns that were left out for repeating another, each with that other."""
    leaks: list[str]
    scores: Scores

    @property
    def idle(self) -> list[str]:
        """The columns that were left out for telling too little."""
        used = self.document.questions.keys() | self.echoes.keys()
        return [each.name for each in self.sample.features if each.name not in used]

    def method(self) -> list[str]:
        """How it was made, for whoever opens the file."""
        file = quoted(Path(self.sample.matrix.grid.file).name)
        lines = [
            f'Made by "consult fit" from {counted(len(self.sample.rows), "case")} in {file}. '
            "Edit it freely: add wording, advice, and rules for what must never be missed.",
            "A sign is how often the cases of a class gave an answer. A class without a sign for "
            "a question goes by its frequencies. No chance is 0: what was never seen may still be.",
        ]
        if shrinkage := self.caution.shrinkage:
            lines.append(
                f"Each chance was moved {shrinkage:.0%} of the way towards that among all cases, "
                "since guesses were otherwise too sure."
            )
        return lines

    def results(self) -> list[str]:
        """How well it does, and what was left out."""
        score, document = self.scores.signs, self.document
        signs = sum(len(each.signs or ()) for each in document.classes.values())
        cost = f", at a cost of {amount(score.cost)}" * (score.cost != score.questions)
        repeats = (f'{name}" as "{other}' for name, other in self.echoes.items())
        return [
            f"Learnt {counted(signs, 'sign')} of {counted(len(document.classes), 'class')}, on "
            f"{counted(len(document.questions), 'question')}.",
            *[f"Left out, as telling too little: {named(self.idle)}."] * bool(self.idle),
            *[f"Left out, as telling much the same: {named(repeats)}."] * bool(self.echoes),
            f"Cross-validated on {counted(self.scores.cases, 'case')}, in {FOLDS} folds: "
            f"{percent(score.right)} right, in {score.questions:.1f} questions on average{cost}. "
            f"It claims to be {percent(score.claimed)} sure.",
        ]

    def warnings(self) -> list[str]:
        """Reasons to think twice before using it."""
        score, lookup, lines = self.scores.signs, self.scores.lookup, []
        if self.leaks:
            lines.append(
                f"One answer all but gives the class: {named(self.leaks)}. If it is known only "
                "once a case is solved, these figures are too good. Leave it out with --ignore."
            )
        if lookup and self.scores.lookup_is_better:
            lines.append(
                f"Looking rows up would do better: {percent(lookup.right)} right, in "
                f'{lookup.questions:.1f} questions. For that, give "consult run" the table itself.'
            )
        if score.right <= self.scores.commonest + 0.01:
            lines.append(
                "That is no better than always guessing the commonest class, which is right in "
                f"{percent(self.scores.commonest)} of these cases. If the classes are not in "
                f"{quoted(self.sample.matrix.class_header)}, give --class-column."
            )
        if score.claimed > score.right + _TOO_SURE:
            lines.append("It claims more than it achieves, so take its probabilities with care.")
        sizes = zip(self.sample.names, np.bincount(self.sample.classes), strict=True)
        if rare := [name for name, size in sizes if size < _FEW_CASES]:
            lines.append(f"With under {_FEW_CASES} cases, little is known of: {named(rare)}.")
        if pairs := list(_misspellings(self.sample)):
            lines.append(f"If these are slips, mend them in the table: {named(pairs)}.")
        return lines


def _misspellings(sample: Sample) -> Iterator[str]:
    """A rare class or answer beside a far commoner one that is spelt much the same."""
    choices = [each for each in sample.features if not each.scale]
    for names, cells in [
        (sample.names, sample.classes),
        *((c.column.answers, c.cells) for c in choices),
    ]:
        sizes = {name: np.count_nonzero(cells == n) for n, name in enumerate(names)}
        for name in (name for name in names if sizes[name] < _FEW_CASES):
            common = [other for other in names if sizes[other] > 2 * sizes[name] + 2]
            yield from (f'{name}" for "{o}' for o in get_close_matches(name, common, 1, _ALIKE))


def fit(sample: Sample, progress: Callable[[str], None] = lambda _: None) -> Fit:
    """`progress` is called often, with the name of the stage. Raises `ConsultError`."""
    counts = Counts(sample, np.arange(len(sample.rows)))
    caution = choose_caution(sample, lambda: progress("weighing the signs"))
    if not (document := document_of(counts, caution)):
        raise sample.matrix.grid.error(
            "no column tells the classes apart. Add more cases or other columns; --class-column "
            "names another column of classes."
        )
    scores = cross_validate(sample, caution, lambda: progress("cross-validating"))
    echoes = counts.echoes if caution.drops_echoes else {}
    return Fit(sample, document, caution, echoes, counts.leaks, scores)
