"""However the user gets there, the dialogue stands where its final answers alone would put it."""

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import consult
from consult.terminal.dialogue import Dialogue
from consult.terminal.turns import respond

KBS = {name: consult.load(name) for name in ("car", "git-undo", "paper")}
EXPLAINING = ["?", "why", "how", "candidates", "questions", "answers"]


def replies(question):
    if question.kind == "number":
        return st.sampled_from(["0", "3", "13", "12..13", "unknown"])
    some = st.lists(st.sampled_from(question.answers), min_size=1, max_size=2, unique=True)
    return some.map(" or ".join) | st.just("unknown")


class Dialogues(RuleBasedStateMachine):
    @initialize(name=st.sampled_from(sorted(KBS)), error_rate=st.sampled_from([None, None, 0.05]))
    def start(self, name, error_rate):
        self.kb, self.error_rate = KBS[name], error_rate
        consultation = consult.Consultation(self.kb, "entropy", error_rate=error_rate)
        self.dialogue = Dialogue(consultation, lambda: self.kb)
        self.past = [{}]

    @precondition(lambda self: self.dialogue.question)
    @rule(data=st.data())
    def answer(self, data):
        question = self.dialogue.question
        reply = data.draw(replies(question))
        respond(self.dialogue, reply)
        self.past.append(self.past[-1] | {question.id: reply})

    @rule(data=st.data(), command=st.sampled_from(["set", "set", "what if"]))
    def set(self, data, command):
        name = data.draw(st.sampled_from(list(self.kb.questions)))
        reply = data.draw(replies(self.kb.questions[name]))
        respond(self.dialogue, f"{command} {name} {reply}")
        if command == "set":
            self.past.append(self.past[-1] | {name: reply})

    @precondition(lambda self: self.past[-1])
    @rule(data=st.data())
    def forget(self, data):
        name = data.draw(st.sampled_from(sorted(self.past[-1])))
        respond(self.dialogue, f"forget {name}")
        self.past.append({q: reply for q, reply in self.past[-1].items() if q != name})

    @precondition(lambda self: len(self.past) > 1)
    @rule()
    def back(self):
        respond(self.dialogue, "back")
        self.past.pop()

    @rule(data=st.data())
    def explain(self, data):
        commands = EXPLAINING + [f"why not {name}" for name in self.kb.classes]
        assert respond(self.dialogue, data.draw(st.sampled_from(commands)))

    @invariant()
    def is_as_if_the_final_answers_were_given_directly(self):
        given = dict(sorted(self.past[-1].items()))
        direct = consult.Consultation(self.kb, "entropy", given=given, error_rate=self.error_rate)
        position = self.dialogue.position
        assert position.answers.keys() == given.keys()
        assert (position.question, position.verdict) == (direct.question, direct.verdict)
        assert position.candidates == pytest.approx(direct.candidates)


TestDialogues = Dialogues.TestCase
TestDialogues.settings = settings(
    max_examples=40, stateful_step_count=20, derandomize=True, deadline=None, database=None
)
