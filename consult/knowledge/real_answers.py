"""Which answers are still possible, once only_ifs are taken into account."""

from consult.knowledge.questions import members
from consult.knowledge.space import Cube, SearchTooLongError, Space


class RealAnswers(dict[int, int]):
    """By question, the mask of the answers that some real case in a narrowed cube has.

    Each is worked out when it is first looked up.
    """

    def __init__(self, space: Space, cube: Cube) -> None:
        self._space, self._cube = space, cube
        self._ways = {only_if.question: only_if.cubes for only_if in space.only_ifs}
        self._can_hold: dict[tuple[object, ...], bool] = {}
        self._parts: list[Cube] | None
        try:
            self._parts = space.plain_parts(cube)
        except SearchTooLongError:
            self._parts = None

    def __missing__(self, question: int) -> int:
        space, cube, found = self._space, self._cube, 0
        allowed = space.cell(cube, question) & space.questions[question].any_answer
        if self._parts is None:
            masks = (1 << answer for answer in members(allowed))
            found = sum(m for m in masks if space.has_case(cube & space.cube(question, m), cube))
        for number, part in enumerate(self._parts or ()):
            new = space.cell(part, question) & allowed & ~found
            # In a plain part nothing hangs on which answer it is: any will do if one can be given.
            if new and self._can_apply(question, number, part):
                found |= new
        self[question] = found
        return found

    def _can_apply(self, question: int, number: int, part: Cube) -> bool:
        """Questions with the same only_if share the search."""
        space = self._space
        if not space.cell(part, question) & space.questions[question].not_applicable:
            return True
        ways = self._ways[question]
        if (key := (number, *map(space.as_bytes, ways))) not in self._can_hold:
            self._can_hold[key] = any(space.has_case(part & way, part) for way in ways)
        return self._can_hold[key]
