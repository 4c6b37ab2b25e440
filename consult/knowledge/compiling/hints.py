"""What to tell an author whose condition names something that is not there."""

import re

from consult.errors import did_you_mean, listed, quoted
from consult.knowledge.compiling.expressions import NO_ARITHMETIC, quote
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.intervals import NUMBER
from consult.knowledge.schema import Document, QuestionEntry


def no_such_question(name: str, document: Document) -> str:
    if name in document.terms:
        return f"{quoted(name)} is a term, not a question. Use it alone in an expression."
    if name in document.repairs:
        return f"{quoted(name)} is a repair, which only another repair's only_if may test."
    if name in document.classes:
        return f"{quoted(name)} is a class, not a question. To share a condition, make it a term."
    names = [*document.questions, *document.terms]
    hint = _other_meaning(name, document) or did_you_mean(name, names)
    return f"there is no question {quoted(name)}.{hint or ' Add it under questions.'}"


def _other_meaning(name: str, document: Document) -> str:
    for owner, entry in document.questions.items():
        if name in (entry.answers or ()):
            test = f"{quote(owner)} is {quote(name)}"
            return f" It is an answer: write {test}, or for several {quote(owner)} in [a, b]."
    if name.lower() in ("otherwise", "else", "default"):
        return ' For a class that fits when no other does, write "otherwise: true".'
    if name.lower() in ("true", "yes", "always"):
        return " A condition that always holds is written {}."
    if name.lower() in ("and", "or", "not", "any", "all"):
        return ' Write an expression in lower case, such as "a and not (b or c)".'
    if re.fullmatch(NUMBER, name):
        return ' The question comes first, as in "size > 3" or "size in 3..5".'
    operands = re.split(r"\s*[-+*/^%]\s*", name)
    if len(operands) > 1 and all(_is_operand(each, document) for each in operands):
        return f" {NO_ARITHMETIC}"
    return ""


def _is_operand(text: str, document: Document) -> bool:
    return text in document.questions or bool(re.fullmatch(NUMBER, text))


def no_such_answer(name: str, entry: QuestionEntry, text: str) -> str:
    if text == NOT_APPLICABLE:
        return f"{quoted(name)} has no only_if, so it is never n/a. Remove the n/a."
    answers = list(entry.answers or ("yes", "no"))
    return (
        f"{quoted(name)} has no answer {quoted(text)}.{_answer_remedy(name, entry, text, answers)}"
    )


def _answer_remedy(name: str, entry: QuestionEntry, text: str, answers: list[str]) -> str:
    if labelled := [answer for answer, label in entry.labels.items() if label == text]:
        return f" That is a label: write {quoted(labelled[0])}."
    parts = re.split(r" ?[,|/] ?| or ", text)
    if len(parts) > 1 and set(parts) <= set(answers):
        return f" For any of several, write a list: [{listed(parts)}]."
    if text.startswith("not ") and text[4:] in answers:
        return f" List the others, or write the expression {quote(name)} is not {quote(text[4:])}."
    if entry.answers is None and re.match(r"[<>]|\d", text):
        return ' It is a yes/no question. To make it a number, give it "number: {}".'
    return did_you_mean(text, answers) or f" Its answers are: {listed(answers)}."


def no_such_number(name: str, text: str) -> str:
    return f"{quoted(name)} is a number, and {quoted(text)} is not. {_number_remedy(text)}"


def _number_remedy(text: str) -> str:
    if re.search("[\u201c\u201d\u2018\u2019]", text):
        return "Use straight quotes."
    if found := re.fullmatch(rf"({NUMBER}) ?(?:\.\.|-|\u2013|to) ?({NUMBER})", text):
        return f"Write the range as {'..'.join(sorted(found.groups(), key=float))}."
    if re.search(r"\w ?[-+*/^] ?\w", text):
        return NO_ARITHMETIC
    return 'Write 3, "< 3", ">= 3" or 1..3.'
