"""From plain data to a `Document`, with pydantic's complaints put in the author's terms."""

from pydantic import ValidationError

from consult.errors import ConsultError
from consult.knowledge.schema import FORMAT, Document
from consult.knowledge.source import EntryError, Source


def validate(data: object, source: Source) -> Document:
    """The document that the data describes."""
    written = str(data.get("format", "")) if isinstance(data, dict) else ""
    if written.isdecimal() and int(written[:9]) > FORMAT:
        message = f"this is format {written}, and only {FORMAT} is known here: upgrade consult."
        raise ConsultError.of([source.problem(("format",), message)])
    try:
        return Document.model_validate(data)
    except ValidationError as error:
        faults = [EntryError(detail["msg"], detail["loc"]) for detail in error.errors()]
        raise ConsultError.of([fault.located(source) for fault in faults]) from None
