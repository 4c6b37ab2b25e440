"""A consultation as a program holds it."""

from collections.abc import Mapping

from consult.consultation.position import Position, Verdict
from consult.errors import expect
from consult.inference.options import Options
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import Question
from consult.knowledge.replies import read_answer
from consult.planning.planner import planner_for


class Consultation:
    """One case. Answer `question` until it is None; then read `verdict`.

    `given` holds answers that are known beforehand: they cost nothing, and are not in `asked`.
    """

    def __init__(
        self,
        kb: KnowledgeBase,
        strategy: str = "auto",
        *,
        given: Mapping[str, object] | None = None,
        verify: bool = False,
        confidence: float | None = None,
        error_cost: float | None = None,
        error_rate: float | None = None,
    ) -> None:
        expect(given, Mapping | None, "given must map question ids to answers")
        options = Options(verify, confidence, error_cost, error_rate)
        self._position = Position(planner_for(kb, strategy, options))
        for name, value in (given or {}).items():
            answer = read_answer(self._question(name), value)
            self._position = self._position.answering(answer, volunteered=True)

    def answer(self, question: str | Question, value: object) -> None:
        """Answer any question, or change its answer. Raises `ConsultError`.

        The value is True or False, text, a number, a list for "one of these", or `UNKNOWN`.
        """
        self._position = self._position.answering(read_answer(self._question(question), value))

    def forget(self, question: str | Question) -> None:
        """Take back the answer to a question, and keep the others."""
        self._position = self._position.forgetting(self._question(question).id)

    def go_on(self) -> None:
        """Go on from a guess: ask until the verdict is settled, or no question is left."""
        self._position = self._position.going_on()

    @property
    def question(self) -> Question | None:
        """What to ask next; None once there is a verdict."""
        return self._position.question

    @property
    def verdict(self) -> Verdict | None:
        """None while there is a question."""
        return self._position.verdict

    @property
    def candidates(self) -> dict[str, float]:
        """The classes still in the running, most probable first, with their probabilities."""
        return dict(self._position.candidates)

    @property
    def asked(self) -> list[str]:
        """The ids of the questions that have been answered, apart from those `given`."""
        return self._position.asked

    @property
    def cost(self) -> float:
        """The cost of the questions asked, with their set-ups."""
        return self._position.cost

    def _question(self, question: str | Question) -> Question:
        expect(question, str | Question, "a question must be named by its id, which is text")
        return self._position.kb.question(
            question.id if isinstance(question, Question) else question
        )
