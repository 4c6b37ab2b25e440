"""Classes that fit the same case."""

from collections.abc import Iterator

from consult.checks.case_finder import CaseFinder, RowIndex
from consult.checks.findings import Finding, Severity
from consult.errors import quoted
from consult.inference.matching import matching_of
from consult.knowledge.base import Class, KnowledgeBase
from consult.knowledge.space import Cube, Space, hull

_WORK_PER_PAIR = 40
_OUTCOMES = {
    "all": "The verdict then names both. If that is wrong, add a condition, or set match: first.",
    "first": "The earlier one wins.",
    "any": "Whichever is established first wins.",
}


def overlaps(kb: KnowledgeBase, index: RowIndex, finder: CaseFinder) -> Iterator[Finding]:
    """One finding for each pair of classes that share a case, placed at the later of the two."""
    pairs = _Pairs(kb, index, finder)
    for each in index.classes:
        if (
            not matching_of(kb).in_order
            and len(kb.classes) > 1
            and kb.space.everything in each.cubes
        ):
            remedy = 'Give it conditions, or "otherwise: true" if it is the last resort.'
            message = f"it fits every case. {remedy}"
            yield Finding("warning", "always_fits", message, ("classes", each.id), (each.id,))
    for each in index.classes:
        for earlier, cases in sorted(pairs.shared_with_earlier(each).items()):
            yield pairs.finding(index.classes[earlier], each, cases)


class _Pairs:
    def __init__(self, kb: KnowledgeBase, index: RowIndex, finder: CaseFinder) -> None:
        self.kb, self.index, self.finder = kb, index, finder
        space = kb.space
        self._answers = space.everything - sum(only_if.not_applicable for only_if in space.only_ifs)
        always_apply = space.everything - sum(only_if.field for only_if in space.only_ifs)
        self._outlines = [hull(each.cubes) & always_apply for each in index.classes]
        self._cubes = [each.cubes for each in index.classes]

    def shared_with_earlier(self, each: Class) -> dict[int, Cube]:
        index = self.index
        shared = {}
        among = index.span(0, each.index)
        for cube in self._cubes[each.index]:
            rows = index.meeting(cube, among)
            while rows and self.finder.afford(_WORK_PER_PAIR + rows.bit_length() / 500):
                row = rows.bit_length() - 1
                rows ^= 1 << row
                if cases := self._both(cube, index.cubes[row]):
                    other = index.class_of[row]
                    shared[other] = cases
                    among &= ~index.span(other, other + 1)
                    rows &= among
        return shared

    def _both(self, this: Cube, that: Cube) -> Cube | None:
        """Each row spells out its own only_ifs, so only a newly forced n/a calls for a search."""
        space, both = self.kb.space, this & that
        this_open, that_open, both_open = (
            _answerable(space, cube & self._answers) for cube in (this, that, both)
        )
        return both if both_open == this_open & that_open else self.finder.find(both)

    def finding(self, earlier: Class, later: Class, cases: Cube) -> Finding:
        code, name = "overlap", quoted(earlier.id)
        severity: Severity = "warning" if matching_of(self.kb).names_all else "note"
        if self._repairs_differ(earlier, later):
            severity, message = "note", f"it and {name} can both fit. Repairs tell them apart."
        elif self._same_cases(earlier, later):
            code, severity = "indistinguishable", "warning"
            remedy = "Add a question on which they differ, or join them."
            message = f"it cannot be told apart from {name}: they fit the same cases. {remedy}"
        else:
            how = f"it and {name} can both fit."
            if self._plainly_within(later, earlier):
                how = f"whenever it fits, {name} does too."
            elif self._plainly_within(earlier, later):
                how = f"it fits whenever {name} does."
            message = f"{how} {_OUTCOMES[self.kb.match]}"
        classes = (earlier.id, later.id)
        return Finding(severity, code, message, ("classes", later.id), classes, cases)

    def _repairs_differ(self, this: Class, that: Class) -> bool:
        these, those = (
            [repair.fixes.get(each.id, 0) for repair in self.kb.repairs.values()]
            for each in (this, that)
        )
        return any(these) and any(those) and these != those

    def _same_cases(self, this: Class, that: Class) -> bool:
        if self._outlines[this.index] != self._outlines[that.index]:
            return False
        return self._cubes[this.index] == self._cubes[that.index] or all(
            self.finder.covered(self._cubes[a], self.index, self.index.span(b, b + 1))
            for a, b in ((this.index, that.index), (that.index, this.index))
        )

    def _plainly_within(self, inner: Class, outer: Class) -> bool:
        inside, around = self._cubes[inner.index], self._cubes[outer.index]
        few = len(inside) * len(around) <= 100
        return few and all(any(not a & ~b for b in around) for a in inside)


def _answerable(space: Space, cube: Cube) -> int:
    """A bit for each question that is left some answer: the carry out of its field."""
    return (cube + space.everything) & ~space.everything
