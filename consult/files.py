"""Reading files as people save them, and writing files whole or not at all."""

import codecs
import errno
import os
import re
import stat
import unicodedata
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import filterfalse, islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from consult.errors import ConsultError

MAX_FILE_BYTES = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_SAMPLE_BYTES = 2**20
_SAMPLE_LINES = 2_000
_TELLING_BYTES = 100
_MIXED = "UTF-8 mixed with cp1252"
_HELD = "it seems to be open in another program, such as Excel."


def read_bytes(path: Path) -> bytes:
    """The file's content, if it is within the size limit."""
    if len(data := read_head(path, MAX_FILE_BYTES + 1)) > MAX_FILE_BYTES:
        message = f"the file is larger than {MAX_FILE_BYTES // 2**20} MB. Split it into parts."
        raise ConsultError(message, file=path)
    return data


def read_head(path: Path, size: int) -> bytes:
    """At most so many bytes from the file's start."""
    try:
        with path.open("rb") as stream:
            return stream.read(size)
    except OSError as error:
        message = f"cannot read it: {error.strerror}. Check the name and the permissions."
        if _is_held(error, path, os.R_OK):
            message = f"cannot read it: {_HELD} Close it there, or name a copy."
        raise ConsultError(message, file=path) from None


def _is_held(error: OSError, path: Path, access: int) -> bool:
    """Windows denies a file that another program holds, though its permissions would allow it."""
    return error.errno == errno.EACCES and os.access(path, access) and path.is_file()


class Decoded(NamedTuple):
    text: str
    notes: list[str]
    """How the bytes were read, if the file does not say and a code page had to be chosen."""


def read_text(path: Path) -> str:
    """The text of `decode`, for callers that have nowhere to show its notes."""
    return decode(read_bytes(path), path).text


def decode(data: bytes, path: Path, encoding: str | None = None) -> Decoded:
    """A file's text, with accents composed and every line ending in a line feed.

    `encoding` is for a file that is not in Unicode; one that plainly is ignores it.
    """
    notes = []
    with _decoding(path, encoding):
        if marked := _unicode_encoding(data):
            text = data.decode(marked)
        elif encoding:
            text = data.decode(encoding)
        else:
            text, name = _guess(data)
            notes.append(_guess_note(text, name))
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(unicodedata.normalize("NFC", text), notes)


@contextmanager
def _decoding(path: Path, encoding: str | None) -> Iterator[None]:
    try:
        yield
    except LookupError:
        message = f'there is no encoding "{encoding}". Give a name such as cp1252 or gbk.'
        raise ConsultError(message, file=path) from None
    except ValueError:
        cause = f"this is not text in {encoding or 'a known encoding'}"
        remedy = "Save it as UTF-8, or name its code page with --encoding."
        raise ConsultError(f"{cause}. {remedy}", file=path) from None


class LongText:
    """The lines of a file of any size, in the encoding that `decode` would choose for it."""

    def __init__(self, stream: BinaryIO, path: Path, encoding: str | None = None) -> None:
        self._stream, self._path, self._given = stream, path, encoding
        self.notes: list[str] = []
        with _decoding(path, encoding):
            self._encoding = self._unicode_encoding() or encoding or self._guess()

    def lines(self) -> Iterator[str]:
        """From the start, each time."""
        with _decoding(self._path, self._given):
            if self._encoding == _MIXED:
                for line in self._lines("latin-1"):
                    yield _NOT_ASCII.sub(_as_utf8, line.encode("latin-1")).decode()
            else:
                yield from self._lines(self._encoding)

    def _lines(self, encoding: str) -> Iterator[str]:
        with open(self._stream.fileno(), encoding=encoding, closefd=False) as text:
            text.seek(0)
            yield from text

    def _unicode_encoding(self) -> str | None:
        self._stream.seek(0)
        if (marked := _unicode_encoding(self._stream.read(1000))) not in (None, "utf-8"):
            return marked
        with suppress(UnicodeDecodeError):
            deque(self._lines("utf-8"), maxlen=0)
            return "utf-8"
        return None

    def _guess(self) -> str:
        lines = islice(filterfalse(str.isascii, self._lines("latin-1")), _SAMPLE_LINES)
        sample = "".join(lines).encode("latin-1")
        # The bytes that are not UTF-8 may all come after the sample.
        text, name = (sample.decode(), _MIXED) if _unicode_encoding(sample) else _guess(sample)
        self.notes.append(_guess_note(text, name))
        return name


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:1000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 10 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _guess(data: bytes) -> tuple[str, str]:
    """The text and the name of its likeliest encoding. Raises `ValueError` if none will do."""
    runs = _NOT_ASCII.findall(data[:_SAMPLE_BYTES])
    strays = [run for run in runs if "\ufffd" in run.decode(errors="replace")]
    if 0 < 2 * len(strays) <= len(runs) and max(map(len, strays)) <= 3:
        return _NOT_ASCII.sub(_as_utf8, data).decode(), _MIXED
    # Western words have an accent here and there; other scripts have long runs of such bytes.
    if 4 * sum(len(run) for run in runs if len(run) > 3) <= sum(map(len, runs)):
        with suppress(UnicodeDecodeError):
            return data.decode("cp1252"), "cp1252"
    encoding = _other_script(data[:_SAMPLE_BYTES], b"".join(runs))
    return data.decode(encoding), encoding


def _other_script(data: bytes, not_ascii: bytes) -> str:
    from charset_normalizer import from_bytes

    # The alphabets keep their small letters from 0xE0 up. A few words cannot tell them apart.
    alphabetic = 3 * sum(byte >= 0xE0 for byte in not_ascii) > 2 * len(not_ascii)
    if alphabetic and len(not_ascii) < _TELLING_BYTES:
        return "cp1251"
    words = [word for word in re.split(rb"[\s,;]", data)[:-1] if not word.isascii()]
    best = from_bytes(b" ".join(words) or data, cp_isolation=_CODE_PAGES).best()
    if best is None:
        raise ValueError
    return best.encoding


def _as_utf8(run: re.Match[bytes]) -> bytes:
    text = run[0].decode(errors="surrogateescape")
    return re.sub(
        "[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252"), text
    ).encode()


def _guess_note(text: str, encoding: str) -> str:
    first = re.search(r"[^\x00-\x7f]\w{0,20}", text)
    start = first.start() if first else 0
    sample = re.split(r"\W", text[max(0, start - 20) : start])[-1] + (first[0] if first else "")
    return (
        f'The file is not in Unicode, and was read as {encoding}, which gives "{sample}". '
        "If that is garbled, name the code page with --encoding, or save it as UTF-8."
    )


def same_file(one: Path, other: Path) -> bool:
    """Whether two names lead to one ordinary file. A device may be both read and written."""
    try:
        return one.samefile(other) and one.is_file()
    except OSError:
        return False


def is_closed_pipe(error: OSError) -> bool:
    """Whether a write failed since its reader has gone. Windows calls that an invalid argument."""
    return isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 atomically: a failure leaves whatever was there before."""
    data = text.encode("utf-8", "replace")
    try:
        if path.exists() and not path.is_file():
            _pour(path, data)
        else:
            _replace(path.resolve(), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ConsultError(f"cannot write it: {_why_not(error, path)}", file=path) from None


def _why_not(error: OSError, path: Path) -> str:
    if _is_held(error, path, os.W_OK) and os.access(path.resolve().parent, os.W_OK):
        return f"{_HELD} Close it there and try again, or choose another name."
    if error.errno == errno.EINVAL and (sign := re.search('[<>:"|?*]', path.name)):
        return f"a file's name may not have {sign[0]} here. Choose another name."
    return f"{error.strerror}. Choose another place."


def _pour(device: Path, data: bytes) -> None:
    """A device or a pipe must not be replaced by a file."""
    try:
        device.write_bytes(data)
    except OSError as error:
        raise BrokenPipeError if is_closed_pipe(error) else error from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".consult-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.chmod(stat.S_IWRITE)  # Windows will not delete a file that is read-only.
        draft.unlink(missing_ok=True)
