"""What `replay` says of each recording, and of them all."""

from collections.abc import Sequence

from consult.consultation.explanations.verdict import explain
from consult.consultation.position import Verdict
from consult.consultation.recordings.replaying import Replay
from consult.consultation.results import result_json
from consult.errors import counted, listed
from consult.wording.figures import amount
from consult.wording.lines import BLANK, Line, indented, labels, said
from consult.wording.verdict import verdict_lines


def replay_lines(replay: Replay) -> list[Line]:
    """The dialogue as it would go today, its verdict, and how that compares with the recording."""
    dialogue = replay.dialogue
    answers = [
        Line(said(answer.question, answer), aside="(volunteered)" * (name in dialogue.volunteered))
        for name, answer in dialogue.answers.items()
    ]
    answers += [Line(said(a.question, a), aside="(not asked today)") for a in replay.unasked]
    return [
        Line(f"{replay.recording.name}: {dialogue.kb.title}", "strong"),
        *indented(answers or [Line("No answers.")]),
        BLANK,
        *outcome_lines(replay, brief=True),
        BLANK,
        *comparison_lines(replay),
    ]


def outcome_lines(replay: Replay, *, brief: bool) -> list[Line]:
    if replay.verdict:
        explanation = explain(replay.position, replay.verdict)
        return verdict_lines(explanation, brief=brief)
    left = [replay.position.kb.classes[name] for name in replay.position.candidates]
    return [Line(f"No verdict yet. Still possible: {labels(left, 5)}.")]


def comparison_lines(replay: Replay) -> list[Line]:
    recording = replay.recording
    lines = [Line(f"Invalid answer: {misfit}") for misfit in replay.position.misfits]
    if replay.missing:
        names = listed([question.id for question in replay.missing])
        lines.append(Line(f"Missing answer: today's plan asks {names}, which the recording lacks."))
    if recording.verdict is None:
        cost = f"Cost so far: {amount(replay.position.cost)}."
        return [*lines, Line(f"The recording is unfinished: no verdict to compare. {cost}")]
    if replay.changed:
        then, now = _in_brief(recording.verdict), _in_brief(replay.verdict)
        lines.append(Line(f"Verdict changed: it was {then}, and is now {now}.", "warning"))
    else:
        lines.append(Line("Same verdict as recorded."))
    if replay.early_verdict:
        early = _in_brief(replay.early_verdict)
        lines.append(Line(f"Without the answers not asked today, it would be {early}."))
    costs = f"Cost: {amount(recording.cost or 0)} then, {amount(replay.dialogue.cost)} now"
    return [*lines, Line(costs + ", counting recorded answers only" * bool(replay.missing) + ".")]


def summary_lines(replays: Sequence[Replay], failures: int) -> list[Line]:
    finished = [each for each in replays if each.recording.verdict]
    changed = [each for each in finished if each.changed]
    counts = {
        "with the same verdict": len(finished) - len(changed),
        "changed": len(changed),
        "unfinished": len(replays) - len(finished),
        "not replayed": failures,
    }
    parts = ", ".join(f"{count:,} {words}" for words, count in counts.items() if count)
    lines = [Line(f"{counted(len(replays) + failures, 'recording')}: {parts}.", "strong")]
    lines += [Line(f"Changed: {each.recording.name}", lead="  ") for each in changed]
    if finished:
        then = amount(sum(each.recording.cost or 0 for each in finished))
        now = amount(sum(each.dialogue.cost for each in finished))
        lines.append(Line(f"Total cost of the finished ones: {then} then, {now} now."))
    return lines


def replay_json(replay: Replay) -> dict[str, object]:
    """Today's outcome under the keys that `run` uses, and the recorded one under `recorded`."""
    recording, then, now = replay.recording, replay.recording.verdict, replay.verdict
    recorded = then and {"status": then.status, "classes": then.classes, "cost": recording.cost}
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
    }


def _in_brief(verdict: Verdict | None) -> str:
    """By id, since a recorded class may be gone, and two may share a label."""
    if verdict is None or verdict.status == "no_match":
        return "no match"
    names = listed(verdict.classes) or "no match"
    forms = {"concluded": names, "guessed": f"a guess of {names}"}
    return forms.get(verdict.status, f"undecided ({names})")
