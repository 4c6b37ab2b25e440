"""A recorded consultation written up in Markdown, for a ticket."""

from collections.abc import Iterable

from consult.cli.reports.replay import comparison_lines, outcome_lines, remark_lines
from consult.consultation.recordings.replaying import Replay
from consult.wording.documents import markdown_blocks
from consult.wording.markup import markdown

_RESULTS: dict[tuple[str, ...], str] = {("yes",): "worked", ("no",): "failed"}


def ticket(replays: Iterable[Replay]) -> str:
    return "\n\n".join(block for replay in replays for block in _blocks(replay)) + "\n"


def _blocks(replay: Replay) -> list[str]:
    recording = replay.recording
    source = f"Recorded {recording.started.replace('T', ' ')} in {recording.file.name}."
    remarks = markdown_blocks(remark_lines(replay))
    return [
        f"# {markdown(replay.position.kb.title)}",
        markdown(source),
        "## Outcome",
        *markdown_blocks(outcome_lines(replay, brief=False)),
        *(["## Notes", *remarks] if remarks else []),
        "## Answers",
        _answers(replay),
        *_repairs(replay),
        "## Against today's knowledge base",
        *markdown_blocks(comparison_lines(replay)),
    ]


def _answers(replay: Replay) -> str:
    """In the order in which they were given."""
    position = replay.position
    rows = []
    for name, answer in position.answers.items():
        if name in position.kb.repairs:
            continue
        remarks = ["volunteered"] * (name in position.volunteered)
        remarks += ["set aside: the question does not apply"] * (name in position.set_aside)
        remark = f" ({'; '.join(remarks)})" if remarks else ""
        rows.append(f"| {markdown(answer.question.ask)} | {markdown(str(answer))}{remark} |")
    return "\n".join(["| Question | Answer |", "|---|---|", *rows]) if rows else "None."


def _repairs(replay: Replay) -> list[str]:
    rows = [
        f"| {markdown(each.question.action or name)} | {_RESULTS.get(each.values, 'not done')} |"
        for name, each in replay.position.answers.items()
        if name in replay.position.kb.repairs
    ]
    return ["## Repairs", "\n".join(["| Repair | Result |", "|---|---|", *rows])] if rows else []
