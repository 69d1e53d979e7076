"""Which encoding a text file has."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [*(f"cp{n}" for n in (*range(1250, 1258), 874, 932, 949, 950)), "gbk"]
_SAMPLE_BYTES = 100_000
# Other code pages, read as Western, give runs of accents or signs in the middle of words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{3}|[£¥³¹¼¾¯æ¿][a-z]{3}(?<!æ...)(?<!¿...)|[a-z][£¥³¹¼¾¯¿][a-z]|ø[áí]"
)

_CYRILLIC_WORD = re.compile(rb"[\xa8\xc0-\xdf]?[\xb8\xe0-\xff]*")

WESTERN_FALLBACK = "workbench-western"
"""A decoding error handler: bytes that do not fit are taken as Windows-1252."""


def _as_western(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    stray = bytes(error.object[error.start : error.end])
    return stray.decode("cp1252", errors="replace"), error.end


codecs.register_error(WESTERN_FALLBACK, _as_western)


def blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        while block := stream.read(1 << 22):
            yield block


def detect(path: Path) -> tuple[str, str]:
    """The encoding, and a note where it is a guess."""
    head = next(blocks(path), b"")[:4096]
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, ""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return ("utf-16-be" if even > odd else "utf-16-le"), ""
    if _is_utf8(path):
        return "utf-8-sig", ""
    sample = _lines_beyond_ascii(path)
    as_utf8 = sample.decode("utf-8", errors="replace")
    strays = as_utf8.count("\ufffd")
    if head.startswith(codecs.BOM_UTF8) or len(re.findall("[^\0-\x7f]", as_utf8)) >= 2 * strays:
        return "utf-8-sig", "some bytes are not UTF-8 and were read as Windows-1252"
    encoding = _code_page(sample)
    return encoding, (
        f"it is not UTF-8, and its encoding was taken to be {encoding}. "
        "If names look wrong, save it as CSV UTF-8"
    )


def _is_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for block in blocks(path):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _lines_beyond_ascii(path: Path) -> bytes:
    sample = bytearray()
    for block in blocks(path):
        if not block.isascii():
            lines = dict.fromkeys(line for line in block.splitlines() if not line.isascii())
            sample += b"\n".join(lines) + b"\n"
        if len(sample) > _SAMPLE_BYTES:
            return bytes(sample[:_SAMPLE_BYTES].rpartition(b"\n")[0] or sample[:_SAMPLE_BYTES])
    return bytes(sample)


def _code_page(sample: bytes) -> str:
    western = sample.decode("cp1252", errors="replace")
    words = set(
        re.findall(r"[^\s,;\"|]*[^\x00-\x7f][^\s,;\"|]*", western[:_SAMPLE_BYTES], re.ASCII)
    )
    if sum(bool(_NOT_WESTERN.search(word)) for word in words) <= len(words) / 5:
        return "cp1252"
    # A few names are too little for statistics, but the shape of a Cyrillic word is telling.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    capitalised = re.search(rb"[\xc0-\xdf][\xe0-\xff]{3}", sample)
    if capitalised and all(map(_CYRILLIC_WORD.fullmatch, runs)):
        return "cp1251"
    from charset_normalizer import from_bytes

    # The ASCII around them would drown the few words that tell code pages apart.
    telling = " ".join(sorted(words)).encode("cp1252", errors="ignore")
    others = [name for name in _CODE_PAGES if name != "cp1252"]
    for evidence in (sample if "\ufffd" in western else telling, sample):
        if best := from_bytes(evidence, cp_isolation=others).best():
            return best.encoding
    return "cp1252"
