"""A recorded consultation written up in Markdown, for a ticket."""

from collections.abc import Iterable

from consult.cli.reports.replay import comparison_lines, outcome_lines
from consult.consultation.recordings.replaying import Replay
from consult.wording.lines import Line
from consult.wording.markup import markdown

_MARKS = {"met": "\N{CHECK MARK}", "failed": "\N{BALLOT X}"}


def ticket(replays: Iterable[Replay]) -> str:
    return "\n\n".join(block for replay in replays for block in _blocks(replay)) + "\n"


def _blocks(replay: Replay) -> list[str]:
    recording = replay.recording
    source = f"Recorded {recording.started.replace('T', ' ')} in {recording.file.name}."
    return [
        f"# {markdown(replay.position.kb.title)}",
        markdown(source),
        "## Outcome",
        *_paragraphs(outcome_lines(replay, brief=False)),
        "## Answers",
        _answers(replay),
        "## Against today's knowledge base",
        *_paragraphs(comparison_lines(replay)),
    ]


def _answers(replay: Replay) -> str:
    """In the order in which they were given."""
    position = replay.position
    rows = []
    for name, answer in position.answers.items():
        remarks = ["volunteered"] * (name in position.volunteered)
        remarks += ["set aside: the question does not apply"] * (name in position.set_aside)
        remark = f" ({'; '.join(remarks)})" if remarks else ""
        rows.append(f"| {markdown(answer.question.ask)} | {markdown(str(answer))}{remark} |")
    return "\n".join(["| Question | Answer |", "|---|---|", *rows]) if rows else "None."


def _paragraphs(lines: Iterable[Line]) -> list[str]:
    """Indented lines become lists, nested as they are indented."""
    blocks: list[str] = []
    margins: list[int] = []
    for line in lines:
        mark = _MARKS.get(line.style, line.lead.strip()) if line.lead.strip() else ""
        text = markdown(f"{mark} {line.text} {line.aside}")
        if not (text and line.lead):
            margins = []
            bold = line.style in ("verdict", "warning", "strong")
            blocks += [f"**{text}**" if bold else text] * bool(text)
            continue
        # A share is padded to line up with the others, which is no nesting.
        margin = 0 if mark.endswith("%") else len(line.lead) - len(line.lead.lstrip())
        before = blocks.pop() + "\n" if margins else ""
        margins = [*(outer for outer in margins if outer < margin), margin]
        blocks.append(f"{before}{'  ' * (len(margins) - 1)}- {text}")
    return blocks
