"""A recording's answers put to today's knowledge base.

The verdict is that of all the recorded answers, whether or not today's planner would ask for
them: an answer that goes against the verdict must not hide behind a change of order.
"""

from dataclasses import dataclass, replace

from consult.consultation.events import Event, actual_class, net_effect
from consult.consultation.position import Position, Verdict
from consult.consultation.recordings.recording import Recording
from consult.inference.stopping import settled
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer
from consult.planning.planner import Planner

_MOVES = ("reject", "skip", "unskip", "verify", "go_on", "confirm", "back", "restart")


@dataclass(frozen=True)
class Replay:
    recording: Recording
    position: Position
    """Every recorded answer that is still valid."""
    dialogue: Position
    """Those that were volunteered, and those that today's planner asks for, in its order."""
    verdict: Verdict | None
    """None only for an unfinished recording that its answers still leave open."""
    missing: list[Question]
    """What today's planner would ask, and the recording cannot answer."""

    @property
    def changed(self) -> bool:
        then = self.recording.verdict
        return then is not None and not _same(then, self.verdict)

    @property
    def early_verdict(self) -> Verdict | None:
        """Where today's dialogue would stop, if the answers that it leaves unasked overturn it."""
        early = self.dialogue.verdict if self.unasked else None
        if early is None or _same(early, self.verdict):
            return None
        # Fewer answers leave more causes for the same fix, which overturns nothing.
        return (
            None if early.repair and self.verdict and early.repair == self.verdict.repair else early
        )

    @property
    def actual(self) -> str | None:
        return actual_class(self.recording.events)

    def is_right(self, verdict: Verdict | None) -> bool | None:
        """Whether it names the actual class. None unless there are both."""
        if verdict is None or self.actual is None:
            return None
        return verdict.status != "undecided" and self.actual in verdict.classes

    @property
    def unanswered(self) -> list[Question]:
        """The questions that the person could not answer, and the repairs they could not do."""
        return [each.question for each in self.position.answers.values() if not each.values]

    @property
    def unasked(self) -> list[Answer]:
        """The recorded answers that today's planner does not ask for."""
        answers = self.position.answers
        return [answers[name] for name in answers if name not in self.dialogue.answers]


def replay(recording: Recording, planner: Planner) -> Replay:
    position = Position.of(net_effect(recording.events), planner)
    finished = recording.verdict is not None and not position.guessing
    dialogue, wanted = _dialogue(recording.events, position, planner)
    verdict = position.verdict
    missing = [wanted] if wanted and finished else []
    if verdict is None and finished:
        needed = [position.planner.model.questions[index] for index in position.state.questions]
        missing = list(dict.fromkeys(missing + needed))
        verdict = _closed(position).verdict
    then = recording.verdict
    if then and is_established(then, position) and _same(then, dialogue.verdict):
        verdict = dialogue.verdict
    return Replay(recording, position, dialogue, verdict, missing)


def is_established(verdict: Verdict, position: Position) -> bool:
    """Whether it is one of the several verdicts that `match: any` may allow for the answers."""
    if not position.planner.model.matching.any_will_do or verdict.status != "concluded":
        return False
    state = position.state
    established = settled(state.model, state.known, state.live) or ()
    return {state.model.classes[index].id for index in established}.issuperset(verdict.classes)


def _same(one: Verdict, other: Verdict | None) -> bool:
    """The order of the classes and the chance of a guess follow the priors, so they may differ."""
    return other is not None and _gist(one) == _gist(other)


def _gist(verdict: Verdict) -> object:
    return verdict.status, set(verdict.classes), verdict.repair


def _dialogue(
    events: list[Event], recorded: Position, planner: Planner
) -> tuple[Position, Question | None]:
    """Answer today's questions from the recording. Return also the first that it lacks.

    To go round that one, the planner then chooses among the recorded questions only.
    """
    dialogue = _up_to_the_last_move(events, recorded, planner)
    asking, wanted = dialogue, None
    while question := asking.question:
        if answer := recorded.answers.get(question.id):
            dialogue, asking = dialogue.answering(answer), asking.answering(answer)
        else:
            wanted = question
            asking = replace(asking, answers={**asking.answers, **_unknowns(recorded)})
    return dialogue, wanted


def _up_to_the_last_move(events: list[Event], recorded: Position, planner: Planner) -> Position:
    """Whatever the person did unasked, such as "reject", comes when it did: once the plan stops,
    or wants an answer that had not been given by then."""
    standing = net_effect(events).answers
    dialogue = Position(planner, volunteered=recorded.volunteered)
    given: dict[str, Answer] = {}
    for number, event in enumerate(events, 1):
        stands = event is standing.get(event.subject)
        answer = recorded.answers.get(event.subject) if stands else None
        if answer and event.kind == "answer":
            given[event.subject] = answer
        elif answer or event.kind in _MOVES:
            while given and (question := dialogue.question) and question.id in given:
                dialogue = dialogue.answering(given.pop(question.id))
            if answer:
                dialogue = dialogue.answering(answer)
            else:
                then = Position.of(replace(net_effect(events[:number]), answers={}), planner)
                dialogue = replace(then, answers=dialogue.answers, volunteered=dialogue.volunteered)
    return dialogue


def _unknowns(position: Position) -> dict[str, Answer]:
    questions = position.kb.steps.values()
    return {each.id: Answer(each, (), 0) for each in questions if each.id not in position.answers}


def _closed(position: Position) -> Position:
    """With "I don't know" for every question that has no answer."""
    return replace(position, answers={**position.answers, **_unknowns(position)})
