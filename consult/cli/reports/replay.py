"""What `replay` says of each recording."""

from dataclasses import replace

from consult.consultation.events import notes_in
from consult.consultation.explanations.verdict import explain
from consult.consultation.position import Verdict
from consult.consultation.recordings.replaying import Replay
from consult.consultation.results import result_json, verdict_json
from consult.errors import listed
from consult.knowledge.replies import Answer
from consult.wording.figures import amount
from consult.wording.lines import BLANK, Line, indented, labels, said
from consult.wording.verdict import verdict_lines

_JUDGEMENTS = {None: "", True: " The verdict names it.", False: " The verdict misses it."}


def replay_lines(replay: Replay) -> list[Line]:
    """The dialogue as it would go today, its verdict, and how that compares with the recording."""
    dialogue = replay.dialogue
    answers = [
        Line(said(answer.question, answer), aside="(volunteered)" * (name in dialogue.volunteered))
        for name, answer in dialogue.answers.items()
    ]
    answers += [Line(said(a.question, a), aside=_left_out(a)) for a in replay.unasked]
    return [
        Line(f"{replay.recording.name}: {dialogue.kb.title}", "strong"),
        *indented(answers or [Line("No answers.")]),
        BLANK,
        *outcome_lines(replay, brief=True),
        BLANK,
        *remark_lines(replay),
        *comparison_lines(replay),
    ]


def _left_out(answer: Answer) -> str:
    return "(not tried today)" if answer.question.kind == "repair" else "(not asked today)"


def outcome_lines(replay: Replay, *, brief: bool) -> list[Line]:
    if replay.verdict:
        explanation = explain(replay.position, replay.verdict)
        return verdict_lines(explanation, brief=brief)
    left = [replay.position.kb.classes[name] for name in replay.position.candidates]
    lines = [Line(f"No verdict yet. Still possible: {labels(left, 5)}.")]
    if rejected := [replay.position.kb.classes[name] for name in replay.position.rejected]:
        lines.append(Line(f"Rejected: {labels(rejected, 5)}."))
    return lines


def remark_lines(replay: Replay) -> list[Line]:
    """What the person said besides their answers."""
    kb = replay.position.kb
    lines = [Line(f"Skipped: {kb.group_label(name)}.") for name in replay.position.skipped]
    lines += [Line(f"Note: {text}") for text in notes_in(replay.recording.events)]
    if replay.actual is not None:
        label = kb.classes[replay.actual].label if replay.actual in kb.classes else replay.actual
        judgement = _JUDGEMENTS[replay.is_right(replay.verdict)]
        lines.append(Line(f"It was actually: {label}.{judgement}"))
    return lines


def comparison_lines(replay: Replay) -> list[Line]:
    recording = replay.recording
    lines = [Line(f"Invalid answer: {misfit}") for misfit in replay.position.misfits]
    for verb, are_repairs in (("asks", False), ("tries", True)):
        if names := listed([q.id for q in replay.missing if (q.kind == "repair") == are_repairs]):
            lacks = f"today's plan {verb} {names}, which the recording lacks"
            lines.append(Line(f"Missing answer: {lacks}."))
    if recording.verdict is None:
        cost = f"Cost so far: {amount(replay.position.cost)}."
        return [*lines, Line(f"The recording is unfinished: no verdict to compare. {cost}")]
    if replay.changed:
        then, now = in_brief(recording.verdict), in_brief(replay.verdict)
        lines.append(Line(f"Verdict changed: it was {then}, and is now {now}.", "warning"))
    else:
        lines.append(Line("Same verdict as recorded."))
    if replay.early_verdict:
        early = in_brief(replay.early_verdict)
        lines.append(Line(f"Without the answers not asked today, it would be {early}."))
    costs = f"Cost: {amount(recording.cost or 0)} then, {amount(replay.dialogue.cost)} now"
    return [*lines, Line(costs + ", counting recorded answers only" * bool(replay.missing) + ".")]


def replay_json(replay: Replay) -> dict[str, object]:
    """Today's outcome under the keys that `run` uses, and the recorded one under `recorded`."""
    recording, then, now = replay.recording, replay.recording.verdict, replay.verdict
    recorded = then and verdict_json(replace(then, probability=None)) | {"cost": recording.cost}
    return {
        "file": str(recording.file),
        "line": recording.line,
        "changed": replay.changed,
        **result_json(replay.position, now),
        "asked": replay.dialogue.asked,
        "cost": replay.dialogue.cost,
        "recorded": recorded,
        "missing": [question.id for question in replay.missing],
        "invalid": [misfit.event.subject for misfit in replay.position.misfits],
        "unanswered": [question.id for question in replay.unanswered],
        "failed_repairs": [repair.id for repair in replay.position.failed_repairs],
        "rejected": list(replay.position.rejected),
        "skipped": list(replay.position.skipped),
        "notes": notes_in(recording.events),
        "actual": replay.actual,
        "right": replay.is_right(now),
    }


def in_brief(verdict: Verdict | None) -> str:
    """By id, since a recorded class may be gone, and two may share a label."""
    if verdict is None or verdict.status == "no_match":
        return "no match"
    names = listed(verdict.classes) or "no match"
    forms = {
        "concluded": names,
        "guessed": f"a guess of {names}",
        "fixed": f"fixed by {verdict.repair} ({names})",
    }
    return forms.get(verdict.status, f"undecided ({names})")
