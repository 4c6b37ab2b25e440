"""A recording's answers put to today's knowledge base.

The verdict is that of all the recorded answers, whether or not today's planner would ask for
them: an answer that goes against the verdict must not hide behind a change of order.
"""

from dataclasses import dataclass, replace

from consult.consultation.events import net_effect
from consult.consultation.position import Position, Verdict
from consult.consultation.recordings.recording import Recording
from consult.inference.stopping import settled
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer
from consult.planning.planner import Planner


@dataclass(frozen=True)
class Replay:
    recording: Recording
    position: Position
    """Every recorded answer that is still valid."""
    dialogue: Position
    """Those that were volunteered, then those that today's planner asks for, in its order."""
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
        return None if early is None or _same(early, self.verdict) else early

    @property
    def unasked(self) -> list[Answer]:
        """The recorded answers that today's planner does not ask for."""
        answers = self.position.answers
        return [answers[name] for name in answers if name not in self.dialogue.answers]


def replay(recording: Recording, planner: Planner) -> Replay:
    position = Position.of(net_effect(recording.events), planner)
    finished = recording.verdict is not None and not position.guessing
    dialogue, wanted = _dialogue(position)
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
    return other is not None and (one.status, set(one.classes)) == (
        other.status,
        set(other.classes),
    )


def _dialogue(recorded: Position) -> tuple[Position, Question | None]:
    """Answer today's questions from the recording. Return also the first that it lacks.

    To go round that one, the planner then chooses among the recorded questions only.
    """
    answers = recorded.answers
    volunteered = {n: answers[n] for n in answers if n in recorded.volunteered}
    dialogue = replace(recorded, answers=volunteered, guessing=False)
    asking, wanted = dialogue, None
    while question := asking.question:
        if answer := answers.get(question.id):
            dialogue, asking = dialogue.answering(answer), asking.answering(answer)
        else:
            wanted = question
            asking = replace(asking, answers={**asking.answers, **_unknowns(recorded)})
    return dialogue, wanted


def _unknowns(position: Position) -> dict[str, Answer]:
    questions = position.kb.steps.values()
    return {each.id: Answer(each, (), 0) for each in questions if each.id not in position.answers}


def _closed(position: Position) -> Position:
    """With "I don't know" for every question that has no answer."""
    return replace(position, answers={**position.answers, **_unknowns(position)})
