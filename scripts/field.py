"""Specimens as they are in the field, and the peers that are compared on them."""

import random
from typing import NamedTuple

import numpy as np
from common import knowledge_base

import consult
from consult.inference.likelihoods import entropies, likelihoods_for
from consult.inference.state import consistent


def choices_only(path):
    """The key without its measurements, which the peers' rankings cannot score alike."""
    document = consult.load(path).document.model_dump(exclude_defaults=True)
    kept = {q: e for q, e in document["questions"].items() if "number" not in e}
    for entry in document["classes"].values():
        for key in entry.keys() & {"when", "signs"}:
            entry[key] = {q: cell for q, cell in entry[key].items() if q in kept}
        entry.pop("image", None)
    for entry in kept.values():
        entry.pop("image", None)
        if isinstance(entry.get("answers"), dict):
            entry["answers"] = list(entry["answers"])
    return knowledge_base(document | {"questions": kept})


class Specimen(NamedTuple):
    taxon: str
    said: dict
    """What its observer would answer to each question; None if it does not apply."""
    lacks: tuple = ()


def specimens(kb, count, seed, error_rate=0.0):
    """Each state is drawn as often as the key says, and then perhaps misread as any other."""
    draw, table = random.Random(seed), likelihoods_for(kb, verify=False, error_rate=0)
    questions, space, matrix = list(kb.questions.values()), kb.space, table.matrix
    for row in draw.choices(range(len(matrix.cubes)), matrix.weights, k=count):
        masks = {}
        for each in questions:
            chances = table.true[row, matrix.columns(each.index)]
            masks[each.index] = 1 << draw.choices(range(len(chances)), chances)[0]
        case, said = consistent(space, masks), {}
        for each in questions:
            (answer,) = each.answers_in(masks[each.index])
            if draw.random() < error_rate and len(each.answers) > 1:
                answer = draw.choice([other for other in each.answers if other != answer])
            said[each.id] = answer if space.cell(case, each.index) & each.any_answer else None
        yield Specimen(list(kb.classes)[matrix.class_of[row]], said)


class Peer:
    """Asks by its own ranking, until its own rule says stop. A tie is broken by chance."""

    def __init__(self, kb, error_rate):
        self.kb, self.table = kb, likelihoods_for(kb, verify=False, error_rate=error_rate)
        self.matrix = self.table.matrix
        self.widths = np.diff(self.matrix.starts)

    def by_question(self, amounts):
        return np.add.reduceat(amounts, self.matrix.starts[:-1], axis=-1)

    def identify(self, specimen):
        """The prompts, and the chance that the taxon that it puts first is the right one."""
        kb, masks, columns = self.kb, {}, []
        questions = list(kb.questions.values())
        while True:
            standing, merits = self.judge(columns)
            ranked = (questions[n] for n in np.argsort(-merits, kind="stable") if merits[n] > 0)
            known = consistent(kb.space, masks)
            ways = (self.way_to(each, known, masks, specimen.lacks) for each in ranked)
            if (question := next(filter(None, ways), None)) is None:
                first = self.matrix.classes[standing >= standing.max() * (1 - 1e-9)]
                return len(masks), float(np.mean(first == kb.classes[specimen.taxon].index))
            masks[question.index] = question.masks.get(answer := specimen.said[question.id], 0)
            if answer is not None:
                columns.append(self.matrix.starts[question.index] + question.answers.index(answer))

    def way_to(self, question, known, masks, lacks):
        """The question itself; or, if it must wait, the first that it waits for."""
        space = self.kb.space
        cell = space.cell(known, question.index)
        if question.index in masks or question.group in lacks or cell == question.not_applicable:
            return None
        if not cell & question.not_applicable:
            return question
        before = (space.questions[n] for n in space.open_prerequisites(known, question.index))
        return next(filter(None, (self.way_to(each, known, masks, lacks) for each in before)), None)


class Intkey(Peer):
    """BEST, among the taxa that differ from the specimen in no more than `tolerance` characters."""

    def __init__(self, kb, tolerance):
        super().__init__(kb, 0)
        self.tolerance = tolerance

    def judge(self, columns):
        differences = (~self.matrix.allows[:, columns]).sum(axis=1)
        allows = self.matrix.allows[differences <= self.tolerance].astype(float)
        shares = (allows / self.by_question(allows).repeat(self.widths, axis=1)).sum(axis=0)
        left = self.by_question(shares * np.log2(np.maximum(allows.sum(axis=0), 1)))
        gains = np.log2(max(len(allows), 1)) - left / np.maximum(self.by_question(shares), 1e-9)
        return 1 / (1 + differences), gains.round(9)


class Bayes(Peer):
    """The most informative question, until a taxon is 95% probable or none tells 0.02 nats."""

    def judge(self, columns):
        heard = self.table.heard
        weights = self.matrix.weights * heard[:, columns].prod(axis=1)
        weights /= weights.sum()
        noise = self.table.mean_entropies(np.arange(len(weights)), weights)
        bits = self.by_question(entropies(weights @ heard)) - noise
        return weights, (bits - 0.02 / np.log(2)) * (weights.max() < 0.95)
