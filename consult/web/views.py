"""A consultation as JSON: where it stands, for a program; and what to show, for the page.

However large the knowledge base, the page gets the start of each list, and searches for the rest.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from functools import cached_property
from itertools import islice
from typing import Any
from unicodedata import combining, normalize

from consult.consultation.api import Consultation
from consult.consultation.explaining import Explanation
from consult.knowledge.pictures import is_web_address
from consult.knowledge.questions import Question
from consult.knowledge.replies import accepted, read_answer
from consult.web.served import Edition, Json
from consult.web.text import linked, reasons_data
from consult.wording.advice import advice_data
from consult.wording.figures import percent

_LEADERS = 6
_MOST_IN_A_VERDICT = 10
_MOST_FOUND = 60
_MOST_PROBABILITIES = 100


class View:
    def __init__(self, edition: Edition, consultation: Consultation) -> None:
        self.edition, self.consultation, self._kb = edition, consultation, edition.kb
        self._candidates, self._answers = consultation.candidates, consultation.answers

    def outcome(self) -> Json:
        """The public keys of the reply."""
        question, verdict = self.consultation.question, self.consultation.verdict
        return {
            "question": question and _question(question),
            "verdict": verdict and asdict(verdict),
            "candidates": list(self._candidates),
            "probabilities": dict(islice(self._candidates.items(), _MOST_PROBABILITIES)),
            "proven": self.consultation.proven,
            "asked": self.consultation.asked,
            "cost": self.consultation.cost,
        }

    def page(self) -> Json:
        question, facts = self.consultation.question, self._how.data
        return {
            "description": linked(self._kb.description),
            "question": question and self.asking(question.id),
            "verdict": None if question else self._verdict(),
            "red_flags": [self.portrait(name) for name in facts["red_flags"]],
            "leaders": [self._card(name) for name in self._ranked[:_LEADERS]],
            "classes": len(self._kb.classes),
            "answers": [self._listed(name) for name in self._answers],
            "skipped": _named(facts["skipped"], self._kb.group_label),
            "rejected": _named(facts["rejected"], self._label),
            "offers": {offer: self._offered(offer, ids) for offer, ids in facts["offers"].items()},
        }

    def asking(self, name: str) -> Json:
        """All that it takes to put a question, whether or not it is the next one."""
        question = self._kb.question(name)
        is_next = question is self.consultation.question
        is_paid_for = name in self.consultation.asked if name in self._answers else is_next
        setup = None if question.setup in self._how.data["setups_done"] else question.setup
        group = question.group and self._kb.document.groups[question.group]
        return self._listed(name) | {
            "action": question.action and advice_data(question.action),
            "help": linked(question.help),
            "pictures": self.edition.pictures(question.images),
            "unit": question.unit,
            "takes": accepted(question),
            "signed": question.kind == "number" and question.intervals[0].start.number < 0,
            "choices": None if question.kind == "number" else self.choices(name, "", 0),
            "setup": setup and self._kb.setup_label(setup),
            "group": group and self._group(question.group or "", group.help),
            "event": "answer" if is_paid_for else "set",
        }

    def choices(self, name: str, search: str, start: int) -> Json:
        question = self._kb.question(name)
        found = _matching(question.answers, search, lambda each: question.labels.get(each, each))
        return _part_of(found, start, lambda answer: self._choice(question, answer))

    def classes(self, search: str, start: int, without: str | None) -> Json:
        """The candidates, and then the classes that are out."""
        names = (n for n in dict.fromkeys([*self._ranked, *self._kb.classes]) if n != without)
        return _part_of(_matching(names, search, self._label), start, self._card)

    def questions(self, search: str, start: int) -> Json:
        """The best ones now. A search also finds those that are answered, or of no use now."""
        best = [each["question"] for each in self.consultation.questions(None).data["questions"]]
        names = dict.fromkeys([*best, *self._kb.steps] if search.strip() or not best else best)
        found = _matching(names, search, lambda name: self._kb.steps[name].ask)
        return _part_of(found, start, self._listed)

    def portrait(self, name: str, *, advised: bool = True) -> Json:
        """A class, with all that its author gave it."""
        subject = self._kb.class_named(name)
        return self._card(name) | {
            "advice": advice_data(subject.advice or "") if advised else [],
            "link": subject.link if is_web_address(subject.link or "") else None,
            "pictures": self.edition.pictures(subject.images),
        }

    @cached_property
    def _how(self) -> Explanation:
        return self.consultation.how()

    @cached_property
    def _certain(self) -> frozenset[str]:
        """That a class's rule holds does not make it the one that a repair fixed."""
        return frozenset(() if self._how.data["status"] == "fixed" else self._how.data["certain"])

    @cached_property
    def _ranked(self) -> list[str]:
        return sorted(self._candidates, key=lambda name: name not in self._certain)

    def _verdict(self) -> Json:
        facts = self._how.data
        classes, also = facts["classes"], facts["also_proven"]
        advised = bool(facts["accounts"]) or (facts["status"] == "fixed" and len(classes) == 1)
        repair = self._kb.repairs.get(facts.get("repair", ""))
        first = classes[:_MOST_IN_A_VERDICT]
        shown = [self._kb.classes[name] for name in (*first, *also)]
        reasons = reasons_data(self._how.lines, shown, self._kb)
        eliminations = [reasons.pop()] if facts["eliminations"] else []
        return {
            "status": facts["status"],
            "chance": percent(min(facts["probability"], 0.999)) if "probability" in facts else None,
            "assumed": any(each["standing"] == "open" for each in facts["accounts"]),
            "repair": repair and advice_data(repair.action or ""),
            "advised": advised,
            "classes": [self.portrait(name, advised=advised) for name in first],
            "total": len(classes),
            "also_proven": [self.portrait(name) for name in also],
            "rivals": [self._card(name) for name in facts.get("rivals", ())],
            "fits_badly": facts.get("fits_badly", False),
            "reasons": reasons,
            "eliminations": eliminations,
        }

    def _card(self, name: str) -> Json:
        probability = self._candidates.get(name)
        chance = None if probability is None else percent(probability)
        return {
            "id": name,
            "label": self._label(name),
            "probability": probability,
            "chance": "proven" if name in self._certain else chance,
            "pictures": self.edition.pictures(self._kb.classes[name].images[:1]),
        }

    def _listed(self, name: str) -> Json:
        question = self._kb.steps[name]
        answer = read_answer(question, self._answers[name]) if name in self._answers else None
        return {
            "id": name,
            "ask": question.ask,
            "kind": question.kind,
            "said": answer and str(answer),
            "values": answer and answer.values,
            "set_aside": name in self._how.data["set_aside"],
        }

    def _choice(self, question: Question, answer: str) -> Json:
        details = question.details.get(answer)
        return {
            "id": answer,
            "label": question.labels.get(answer, answer),
            "help": details and details.help,
            "pictures": self.edition.pictures(details.image if details else ()),
        }

    def _group(self, name: str, about: str | None) -> Json:
        return {"id": name, "label": self._kb.group_label(name), "help": linked(about)}

    def _offered(self, offer: str, ids: Sequence[str]) -> list[Json]:
        if offer in ("skip", "unskip"):
            return _named(ids, self._kb.group_label)
        if offer in ("reject", "guess"):
            return _named(ids[:_MOST_IN_A_VERDICT], self._label)
        return [self._listed(name) for name in ids[:_MOST_FOUND]]

    def _label(self, name: str) -> str:
        return self._kb.classes[name].label


def _question(question: Question) -> Json:
    keys = ("id", "ask", "kind", "answers", "help", "unit", "cost", "group", "action")
    return {key: getattr(question, key) for key in keys} | {"labels": dict(question.labels)}


def _named(ids: Iterable[str], label: Callable[[str], str]) -> list[Json]:
    return [{"id": name, "label": label(name)} for name in ids]


def _part_of(names: Sequence[str], start: int, show: Callable[[str], Any]) -> Json:
    return {"items": [show(name) for name in names[start:][:_MOST_FOUND]], "total": len(names)}


def _matching(names: Iterable[str], search: str, label: Callable[[str], str]) -> list[str]:
    """Those whose id or label holds every word, whatever the letter case and the accents."""
    if not (words := set(_bare(search).split())):
        return list(names)
    texts = ((name, _bare(f"{name} {label(name)}")) for name in names)
    return [name for name, text in texts if all(word in text for word in words)]


def _bare(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(each for each in normalize("NFKD", text.casefold()) if not combining(each))
