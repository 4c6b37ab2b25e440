"""What `replay` says of many recordings together: what their author needs to know."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from consult.cli.reports.replay import in_brief
from consult.consultation.recordings.replaying import Replay
from consult.errors import counted
from consult.wording.figures import amount
from consult.wording.lines import Line, cut, indented

_MOST = 20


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
    return [
        Line(f"{counted(len(replays) + failures, 'recording')}: {parts}.", "strong"),
        *(Line(f"Changed: {each.recording.name}", lead="  ") for each in changed),
        *_truth_lines(finished),
        *_listing("Ended with nothing:", filter(None, map(_dead_end, replays))),
        *_trouble_lines(replays),
        *_cost_lines(finished),
    ]


def _truth_lines(finished: Sequence[Replay]) -> list[Line]:
    lines = [Line('No finished one says what it "actually" was, so no verdict can be checked.')]
    if told := [each for each in finished if each.actual is not None]:
        then = sum(bool(each.is_right(each.recording.verdict)) for each in told)
        wrong = [each for each in told if not each.is_right(each.verdict)]
        today = f"; today it is in {now:,}" if (now := len(told) - len(wrong)) != then else ""
        share = f"{then:,} of {counted(len(told), 'case')} ({then / len(told):.0%})"
        lines = [Line(f"Where the truth is known, the verdict was right in {share}{today}.")]
        missed = (
            f"{e.recording.name}: {in_brief(e.verdict)}, but actually {e.actual}" for e in wrong
        )
        lines += _listing("Wrong today:", missed)
    if fixed := [each for each in finished if each.verdict and each.verdict.repair]:
        at_once = sum(not each.position.failed_repairs for each in fixed)
        lines.append(
            Line(f"Fixed: {len(fixed):,}, of which {at_once:,} by the first repair tried.")
        )
    return lines


def _dead_end(replay: Replay) -> str | None:
    """The recording, and how the person was left without a class or a fix, if they were."""
    verdict, kb = replay.recording.verdict, replay.position.kb
    otherwise = [kb.otherwise.id] if kb.otherwise else []
    if verdict is None:
        how = "unfinished"
    elif verdict.repair:
        return None
    elif verdict.status == "undecided" or verdict.classes in ([], otherwise):
        how = in_brief(verdict)
    elif any(each.fixes.get(name) for each in kb.repairs.values() for name in verdict.classes):
        how = f"{in_brief(verdict)}, but not fixed"
    else:
        return None
    return f"{replay.recording.name}: {how}"


def _trouble_lines(replays: Sequence[Replay]) -> list[Line]:
    """Ids come with their knowledge base's title, where there are several."""
    several = len({each.position.kb for each in replays}) > 1

    def tally(names: Callable[[Replay], Iterable[str]]) -> Counter[str]:
        return Counter(
            f"{name} ({each.position.kb.title})" if several else name
            for each in replays
            for name in names(each)
        )

    asked = tally(lambda each: each.position.answers)
    unanswered = {
        "Questions that people could not answer:": tally(lambda e: _unanswered(e, repairs=False)),
        "Repairs that people could not do:": tally(lambda e: _unanswered(e, repairs=True)),
    }
    others = {
        "Groups that people skipped:": tally(lambda each: each.position.skipped),
        "Classes that people rejected:": tally(lambda each: each.position.rejected),
    }
    lines = []
    for heading, found in unanswered.items():
        lines += _listing(heading, (f"{k}: {n:,} of {asked[k]:,}" for k, n in found.most_common()))
    for heading, found in others.items():
        lines += _listing(heading, (f"{name}: {n:,}" for name, n in found.most_common()))
    return lines


def _unanswered(replay: Replay, *, repairs: bool) -> list[str]:
    return [each.id for each in replay.unanswered if (each.kind == "repair") == repairs]


def _cost_lines(finished: Sequence[Replay]) -> list[Line]:
    if not finished:
        return []
    then = amount(sum(each.recording.cost or 0 for each in finished) / len(finished))
    now = amount(sum(each.dialogue.cost for each in finished) / len(finished))
    partly = ", counting recorded answers only" * any(each.missing for each in finished)
    return [Line(f"Mean cost of the finished ones: {then} then, {now} now{partly}.")]


def _listing(heading: str, entries: Iterable[str]) -> list[Line]:
    lines = indented(map(Line, entries))
    return [Line(heading), *cut(lines, _MOST, "; --json has them all")] if lines else []
