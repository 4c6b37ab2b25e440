"""From signs as written to chances of answers.

It takes two steps, because the ranges that signs name help to cut a number into its answers.
"""

from collections.abc import Mapping
from typing import NamedTuple

from consult.errors import did_you_mean, quoted
from consult.knowledge.compiling.dnf import passing
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.compiling.resolver import YES_NO, Resolver, as_text, is_yes_no
from consult.knowledge.conditions import Condition, Not, Test
from consult.knowledge.questions import Question
from consult.knowledge.schema import WrittenSigns
from consult.knowledge.signs import CHANCE_WORDS, Sign, Signs, read_chance, with_the_rest
from consult.knowledge.source import Keys

_MOST_IN_ALL = 1.02
"""The chances of one question may add up to a little over 1, since they are often rounded."""

Chances = tuple[tuple[Test, float], ...]


class Written(NamedTuple):
    """What is said of one question, and the place where it is said."""

    chances: Chances
    keys: Keys


def chance_at(value: object, keys: Keys, problems: Problems) -> float | None:
    """None if the value is no chance, which is then added to the problems."""
    text = "" if value is None or isinstance(value, dict | list) else as_text(value)
    if (chance := read_chance(text)) is None:
        what = f"{quoted(text)} is not a chance." if text else "a chance is needed here."
        problems.add(keys, f"{what} {_remedy(text)}", at_key=not text)
    return chance


def _remedy(text: str) -> str:
    if read_chance(f"{text}%") is not None:
        return f"If it is a percentage, write {text}%."
    if text.lower() in YES_NO:
        return f'Write "{"always" if YES_NO[text.lower()] == "yes" else "never"}".'
    words = ", ".join(CHANCE_WORDS)
    return did_you_mean(text, CHANCE_WORDS).lstrip() or f"Write 0.9, 90%, or one of: {words}."


class SignReader:
    """A table of chances has the same few signs many times over, so each is worked out once."""

    def __init__(self, resolver: Resolver) -> None:
        self._resolver, self._problems = resolver, resolver.problems
        self._read: dict[tuple[str, str], Chances] = {}
        self._bound: dict[Chances, tuple[tuple[Sign, ...], Condition | None]] = {}

    def read(self, signs: WrittenSigns | None, keys: Keys) -> dict[str, Written]:
        """The first step: every name and chance is checked."""
        found = {}
        for name, value in (signs or {}).items():
            if (key := (name, repr(value))) not in self._read:
                self._read[key] = self._chances(name, value, (*keys, name))
            found[name] = Written(self._read[key], (*keys, name))
        return found

    def bind(
        self, written: Mapping[str, Written], questions: Mapping[str, Question]
    ) -> tuple[Signs, list[Condition]]:
        """The second step: the signs, and the conditions that their chances of 0 amount to."""
        signs, conditions = {}, []
        for name, (chances, keys) in written.items():
            if chances not in self._bound:
                self._bound[chances] = self._bind(chances, questions[name], keys)
            signs[questions[name].index], condition = self._bound[chances]
            conditions += [condition] if condition else []
        return signs, conditions

    def _chances(self, name: str, value: object, keys: Keys) -> Chances:
        entry = self._resolver.questions.get(name)
        if entry is None:
            self._resolver.answer_test(name, "yes", keys)
            return ()
        if isinstance(value, dict) and value:
            listed = [(as_text(answer), each, (*keys, answer)) for answer, each in value.items()]
        elif is_yes_no(entry) or self._problems.in_doubt("questions", name):
            listed = [("yes", value, keys)]
        else:
            answer = '">= 10"' if entry.number else next(iter(entry.answers or "a"))
            remedy = f"Give the chance of an answer, as in {{{answer}: usually}}."
            self._problems.add(keys, f"{quoted(name)} is not a yes/no question. {remedy}")
            return ()
        pairs = [
            (self._resolver.answer_test(name, answer, at), chance_at(each, at, self._problems))
            for answer, each, at in listed
        ]
        chances = tuple((test, chance) for test, chance in pairs if test and chance is not None)
        if (total := sum(chance for _, chance in chances)) > _MOST_IN_ALL:
            cause = f"the chances for {quoted(name)} add up to {total:.0%}, and only one answer"
            remedy = "Lower some, or leave one out: unlisted answers share what is left."
            self._problems.add(keys, f"{cause} can be true. {remedy}", at_key=True)
        return chances

    def _bind(
        self, chances: Chances, question: Question, keys: Keys
    ) -> tuple[tuple[Sign, ...], Condition | None]:
        signs = tuple(Sign(passing(test, question), chance) for test, chance in chances)
        if message := listing_problem([sign.answers for sign in signs], question):
            self._problems.add(keys, message, at_key=True)
        never = sum(s.answers for s in with_the_rest(signs, question.any_answer) if not s.chance)
        if never == question.any_answer:
            message = f"every answer to {quoted(question.id)} has a chance of 0. Raise one."
            self._problems.add(keys, message, at_key=True)
        test = Test(question.id, question.answers_in(never & question.any_answer))
        return signs, Not(test, exception=True) if never else None


def listing_problem(masks: list[int], question: Question) -> str | None:
    """What is wrong with these as the keys of a question's signs or frequencies."""
    seen = 0
    for mask in masks:
        if not mask & question.any_answer:
            return f"one of these is no answer that {quoted(question.id)} can have. Remove it."
        if twice := mask & seen:
            return f"{question.describe(twice)} is listed twice. Let the entries share no answer."
        seen |= mask
    return None
