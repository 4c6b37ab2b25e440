"""Repairs. To the engine, each is a yes/no question that comes after the others: did it work?"""

from dataclasses import replace

from consult.errors import did_you_mean, quoted
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.compiling.resolver import as_text
from consult.knowledge.compiling.signs import chance_at
from consult.knowledge.questions import Question
from consult.knowledge.schema import Document, QuestionEntry, RepairEntry
from consult.knowledge.source import Keys

ALL = "all"


def as_entry(name: str, repair: RepairEntry) -> QuestionEntry:
    shared = {
        key: getattr(repair, key) for key in ("help", "cost", "setup", "only_if", "group", "image")
    }
    action = (repair.do or name).strip()
    ask = f"{action}{'.' * action[-1:].isalnum()} Did that fix it?"
    return QuestionEntry(ask=ask, error_rate=0, **shared)


def as_repair(question: Question, repair: RepairEntry, fixes: dict[str, float]) -> Question:
    return replace(question, kind="repair", action=(repair.do or question.id).strip(), fixes=fixes)


def read_fixes(name: str, document: Document, problems: Problems) -> dict[str, float]:
    """For each class that a repair names, the chance that it works."""
    keys: Keys = ("repairs", name, "fixes")
    written = document.repairs[name].fixes
    if written == ALL:
        return dict.fromkeys(document.classes, 1.0)
    if isinstance(written, dict):
        named = [(subject, chance, (*keys, subject)) for subject, chance in written.items()]
    else:
        subjects = written if isinstance(written, list) else [written]
        named = [(subject, 1, (*keys, number)) for number, subject in enumerate(subjects)]
    if problems.in_doubt("repairs", name):
        return {}
    if not named:
        problems.add(keys, f'it fixes nothing. Name some classes, or write "fixes: {ALL}".')
    fixes = {}
    for subject, chance, at in named:
        if (text := as_text(subject)) in document.classes:
            fixes[text] = chance_at(chance, at, problems) or 0
        elif not problems.may_be_defined(text, "classes"):
            hint = did_you_mean(text, [*document.classes, ALL]) or " Add it under classes."
            if text == ALL:
                hint = f' For a last resort, write "fixes: {ALL}" alone.'
            problems.add(
                at, f"there is no class {quoted(text)}.{hint}", at_key=isinstance(written, dict)
            )
    return fixes
