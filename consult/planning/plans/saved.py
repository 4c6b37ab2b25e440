"""Plans kept in files, and followed later."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, NonNegativeInt, ValidationError

from consult.errors import ConsultError
from consult.files import read_text, write_text
from consult.inference.model import Model
from consult.inference.options import Options
from consult.inference.state import State
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import members
from consult.planning.budget import Budget
from consult.planning.planner import Planner, planner_for
from consult.planning.plans.unrolling import Step
from consult.planning.strategy import Choice

FORMAT = 1
_KIND = "consult plan"
_REMEDY = 'Make a new one with "consult plan KB -o FILE".'


class _SavedStep(BaseModel):
    ask: str | None = None
    next: dict[str, NonNegativeInt] = {}
    guess: bool = False


class _SavedPlan(BaseModel):
    kind: Literal["consult plan"]
    format: Literal[1]
    rules: str
    strategy: str
    options: Options
    steps: list[_SavedStep]


def save_steps(path: Path, model: Model, strategy: str, steps: list[Step]) -> None:
    head = {
        "kind": _KIND,
        "format": FORMAT,
        "rules": fingerprint(model.kb),
        "strategy": strategy,
        "options": asdict(model.options),
    }
    lines = ",\n".join(json.dumps(_saved(model, step)) for step in steps)
    write_text(path, f'{json.dumps(head)[:-1]}, "steps": [\n{lines}\n]}}\n')


def _saved(model: Model, step: Step) -> dict[str, object]:
    if step.question is None:
        return {"guess": True} if step.ending and step.ending.status == "guessed" else {}
    question = model.questions[step.question]
    following = {
        question.answers[answer]: number
        for number, branch in step.branches.items()
        for answer in members(branch.answers)
    }
    return {"ask": question.id, "next": following}


def fingerprint(kb: KnowledgeBase) -> str:
    """A digest of the logic, which wording, costs and priors do not change.

    Saved plans hold it, so what goes into it for a released format must never change.
    """
    space = kb.space
    logic: list[object] = [
        kb.match,
        kb.document.verify,
        [[question.id, question.answers] for question in space.questions],
        sorted([only_if.question, sorted(map(hex, only_if.cubes))] for only_if in space.only_ifs),
        [[each.id, each.otherwise, sorted(map(hex, each.cubes))] for each in kb.classes.values()],
    ]
    if kb.weighs:
        fallbacks = ((each.id, rule) for each in kb.classes.values() for rule in each.fallbacks)
        logic.append([[name, sorted(map(hex, rule.cubes))] for name, rule in fallbacks])
    logic += [[name, sorted(filter(r.fixes.get, r.fixes))] for name, r in kb.repairs.items()]
    return hashlib.sha256(json.dumps(logic).encode()).hexdigest()


def follow_plan(
    path: Path,
    kb: KnowledgeBase,
    strategy: str | None,
    options: Options,
    is_earlier_version: Callable[[str], bool],
) -> tuple[Planner, bool]:
    """A planner that asks what the saved plan does, and plans online once the answers leave it;
    and whether the plan is of any use.

    The plan's own options apply. Others are refused. So are other rules, unless their digest
    `is_earlier_version` of these: then all planning is online.
    """
    saved = _read(path)
    is_current = saved.rules == fingerprint(kb)
    if not (is_current or is_earlier_version(saved.rules)):
        raise ConsultError(f"this plan was made for different rules. {_REMEDY}", file=path)
    for name, value in options.chosen().items():
        if value != getattr(saved.options, name):
            flag = "--" + name.replace("_", "-")
            message = f"this plan was not made with that {flag}. Leave the flag out, or plan again."
            raise ConsultError(message, file=path)
    online = planner_for(kb, strategy or "auto", saved.options)

    def choose(state: State, budget: Budget) -> Choice:
        return _planned(saved.steps, state) or online.choose(state, budget)

    return Planner(online.model, choose, online.name) if is_current else online, is_current


def _planned(steps: list[_SavedStep], target: State) -> Choice | None:
    """Walk the plan by the answers. It applies only if the walk ends in the same state."""
    model = target.model
    state, step = State.given(model, {}), steps[0]
    while state.key != target.key:
        question = model.kb.steps.get(step.ask or "")
        if question is None or state.ending or question.index not in state.questions:
            return None
        heard = model.space.cell(target.heard, question.index)
        answer = heard.bit_length() - 1
        if (
            heard.bit_count() != 1
            or not heard & question.any_answer
            or question.answers[answer] not in step.next
        ):
            return None
        state, step = (
            state.after(question.index, answer),
            steps[step.next[question.answers[answer]]],
        )
    if step.guess and model.options.error_cost is not None:
        return Choice(None, 0)
    question = model.kb.steps.get(step.ask or "")
    return Choice(question.index) if question and question.index in target.questions else None


def _read(path: Path) -> _SavedPlan:
    try:
        data = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise ConsultError(f"this is not a saved plan. {_REMEDY}", file=path, line=line) from None
    version = data.get("format") if isinstance(data, dict) else None
    if isinstance(version, int) and version > FORMAT:
        message = (
            f"this plan is in format {version}, and only {FORMAT} is known here: upgrade consult."
        )
        raise ConsultError(message, file=path)
    try:
        saved = _SavedPlan.model_validate(data)
    except (ValidationError, ConsultError):
        raise ConsultError(f"this is not a saved plan. {_REMEDY}", file=path) from None
    if max((n for step in saved.steps for n in step.next.values()), default=0) >= len(saved.steps):
        raise ConsultError(f"this plan is damaged: a step is missing. {_REMEDY}", file=path)
    return saved
