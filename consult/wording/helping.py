"""What an author has provided to help with a question: texts and pictures."""

from consult.consultation.typed_replies import has_menu
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import Question
from consult.knowledge.schema import AnswerEntry
from consult.wording.lines import Line, indented
from consult.wording.pictures import first_picture_lines, picture_lines
from consult.wording.questions import menu_lines

_MOST_ILLUSTRATED = 8
"""A longer menu would not fit on the screen with an address under each answer."""


def help_lines(question: Question, kb: KnowledgeBase) -> list[Line]:
    """All of it: on the question, on its group, and on each answer."""
    lines = [Line(question.help.strip())] if question.help else []
    lines += picture_lines(question.images, kb.source)
    if question.group and (about := kb.document.groups[question.group].help):
        lines.append(Line(f"{kb.group_label(question.group)}: {about.strip()}"))
    under = {name: _answer_help(each, kb) for name, each in question.details.items()}
    if not (lines or any(under.values())):
        lines.append(Line("The author gave no help for this question."))
    if question.kind == "choice" or any(under.values()):
        lines += _menu_with(question, None, under)
    return lines


def illustrated_menu(question: Question, kb: KnowledgeBase, most: int | None) -> list[Line]:
    """The menu, with the first picture of the question and of each answer."""
    details = question.details.items() if len(question.answers) <= _MOST_ILLUSTRATED else ()
    own = first_picture_lines(question.images, kb.source)
    under = {name: first_picture_lines(each.image, kb.source) for name, each in details}
    if not has_menu(question):
        under = {}
    pictures = len(question.images) + sum(len(each.image) for each in question.details.values())
    more = ["explains the answers"] * any(each.help for each in question.details.values())
    more += ["lists all pictures"] * (pictures > len(own) + sum(map(len, under.values())))
    hint = [Line(f'"?" {", and ".join(more)}.', "faint", "  ")] if more else []
    menu = _menu_with(question, most, under) if under else menu_lines(question, most)
    return indented(own) + menu + hint


def _answer_help(answer: AnswerEntry, kb: KnowledgeBase) -> list[Line]:
    lines = [Line(answer.help.strip())] if answer.help else []
    return lines + picture_lines(answer.image, kb.source)


def _menu_with(question: Question, most: int | None, under: dict[str, list[Line]]) -> list[Line]:
    """The menu, with more lines under some of its answers."""
    if has_menu(question):
        menu = menu_lines(question, most)
    else:
        menu = [Line(question.labels[answer], lead="  ") for answer in question.answers]
    shown = question.answers[:most]
    lines = []
    for answer, line in zip(shown, menu, strict=False):
        margin = " " * (len(line.lead) + 2)
        lines += [line, *(each._replace(lead=margin + each.lead) for each in under.get(answer, ()))]
    return lines + menu[len(shown) :]
