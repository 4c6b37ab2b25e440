"""LZ-String in Base64, in which the player's file packs its scores.

The libraries for it set no bound on their output, and a megabyte can unpack to gigabytes.
"""

from string import ascii_lowercase, ascii_uppercase, digits

_BITS = {c: f"{n:06b}" for n, c in enumerate(f"{ascii_uppercase}{ascii_lowercase}{digits}+/")}
_END = 2
"""The codes 0 and 1 announce a character of 8 or 16 bits. Those after 2 stand for phrases."""


def unpack(packed: str, most: int) -> str:
    """The text. Raises `ValueError` if it is damaged, or longer than `most`."""
    if len(packed) > 7 * most + 10 or not _BITS.keys() >= set(packed.rstrip("=")):
        raise ValueError
    bits = _Bits(packed.rstrip("="))
    phrases, pieces, length = ["", "", ""], [""], 0
    while (code := bits.take((len(phrases) - (not length)).bit_length())) != _END:
        previous = pieces[-1]
        if code < _END:
            phrases.append(piece := chr(bits.take(8 << code)))
        elif code < len(phrases):
            piece = phrases[code]
        elif code == len(phrases) and previous:
            piece = previous + previous[0]
        else:
            raise ValueError
        if previous:
            phrases.append(previous + piece[0])
        pieces.append(piece)
        if (length := length + len(piece)) > most:
            raise ValueError
    return "".join(pieces)


class _Bits:
    def __init__(self, packed: str) -> None:
        self._bits = "".join(map(_BITS.__getitem__, packed))
        self._at = 0

    def take(self, count: int) -> int:
        """The next number, whose lowest bit comes first."""
        self._at += count
        if self._at > len(self._bits):
            raise ValueError
        return int(self._bits[self._at - count : self._at][::-1], 2)
