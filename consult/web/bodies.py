"""The bodies of requests and replies, as `/openapi.json` describes them."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

MOST_EVENTS = 1_000

_EXAMPLE = [{"event": "answer", "question": "cranks", "answer": ["no"]}]


class Events(BaseModel):
    """All that has been done in a consultation, from its start. Other keys are ignored."""

    model_config = ConfigDict(strict=True)

    events: list[dict[str, Any]] = Field(
        max_length=MOST_EVENTS, description="As in a recording.", examples=[_EXAMPLE]
    )


class Step(Events):
    id: Annotated[str, Field(min_length=1, max_length=200)] | None = Field(
        default=None, description="Tells this consultation from others, where they are recorded."
    )
    record: bool = Field(default=True, description="False only looks, and records nothing.")


class Inquiry(Events):
    about: Literal["why", "how", "why_not", "differences"]
    classes: list[str] = Field(
        default=[], max_length=2, description="One for why_not; up to two for differences."
    )


class Asking(Events):
    question: str


class Search(Events):
    among: Literal["classes", "questions", "answers"]
    text: str = Field(default="", max_length=200)
    question: str = Field(default="", description="The one whose answers are searched.")
    without: str | None = Field(default=None, description="A class to leave out.")
    start: int = Field(default=0, ge=0, description="How many of those found to pass over.")


class Question(BaseModel):
    id: str
    ask: str
    kind: Literal["yes/no", "choice", "number", "repair"]
    answers: list[str]
    labels: dict[str, str]
    help: str | None
    unit: str | None
    cost: float
    group: str | None
    action: str | None = Field(description="What a repair says to do.")


class Verdict(BaseModel):
    status: Literal["concluded", "guessed", "fixed", "no_match", "undecided"]
    classes: list[str]
    probability: float | None = Field(description="For a guess.")
    repair: str | None = Field(description="The one that worked.")


class Outcome(BaseModel):
    question: Question | None
    verdict: Verdict | None
    candidates: list[str] = Field(description="Most probable first.")
    probabilities: dict[str, float] = Field(description="Of the first 100 candidates.")
    proven: list[str]
    asked: list[str]
    cost: float
    recorded: bool
    page: dict[str, Any] = Field(description="What consult's own page shows. It may change.")


class Explained(BaseModel):
    text: str
    data: dict[str, Any] = Field(description="As from the Python API.")
    page: dict[str, Any] = Field(description="What consult's own page shows. It may change.")


class Refusal(BaseModel):
    detail: str = Field(description="What is wrong, in plain words.")
    event: int | None = Field(default=None, description="Which event is at fault, from 0.")
