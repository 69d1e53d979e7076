"""A cursor over a text file whose errors name the line."""

from __future__ import annotations

import re
from collections.abc import Sequence

from workbench.model.errors import InputError, Issue
from workbench.model.notes import Note

_RULE = re.compile(r"[*=-]{3,}")
_WHOLE = re.compile(r"[+-]?[0-9]{1,12}")
_DAMAGED = "The file is damaged or in another format: correct it, or fetch it again."


class Lines:
    """The lines that hold something, without blank ones and rules of stars or dashes."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.remarks: list[Note] = []
        self.number = 0
        # Old DOS editors end a file with Ctrl-Z.
        every = re.split(r"\r*\n|\r", text.rstrip("\x1a"))
        stripped = enumerate((line.strip() for line in every), start=1)
        self._lines = [(n, line) for n, line in stripped if line and not _RULE.fullmatch(line)]
        self._ends_mid_line = bool(self._lines) and self._lines[-1][0] == len(every)
        self._next = 0
        self._words: list[str] = []

    def error(self, cause: str, mend: str = _DAMAGED, line: int | None = None) -> InputError:
        return InputError(Issue(cause, mend, file=self.file, row=line or self.number or None))

    def take(self, what: str) -> str:
        if self._next == len(self._lines):
            raise self.error(f"the file ends before {what}")
        self.number, line = self._lines[self._next]
        self._next += 1
        return line

    def until(self, heading: str) -> list[tuple[int, str]]:
        """Pass a heading, whatever its case and spacing; returns the numbered lines before it."""
        passed = []
        while not _squeezed(line := self.take(f'"{heading}"')).startswith(_squeezed(heading)):
            passed.append((self.number, line))
        return passed

    def heading(self, heading: str) -> None:
        """Pass a heading that must come next."""
        if passed := self.until(heading):
            number, line = passed[0]
            raise self.error(f'expected "{heading}", but found "{line[:40]}"', line=number)

    def stated(self, header: Sequence[tuple[int, str]], label: str) -> int | None:
        """The count on a header line such as ``Tasks: 10``, if there is that line."""
        for number, line in header:
            name, _, value = line.partition(":")
            if _squeezed(name).lstrip("-").startswith(_squeezed(label)):
                return self.whole(next(iter(value.split()), ""), f'"{label}"', line=number)
        return None

    def required(self, header: Sequence[tuple[int, str]], label: str) -> int:
        count = self.stated(header, label)
        if count is None:
            raise self.error(f'no line above says how many "{label}" there are')
        return count

    def whole(self, word: str, what: str, *, signed: bool = False, line: int | None = None) -> int:
        if not _WHOLE.fullmatch(word) or (int(word) < 0 and not signed):
            raise self.error(
                f'expected a whole number for {what}, but found "{word[:40]}"', line=line
            )
        return int(word)

    def wholes(self, what: str, count: int | None = None) -> list[int]:
        """The next line as numbers; exactly ``count`` of them, if given."""
        numbers = [self.whole(word, what) for word in self.take(what).split()]
        if count is not None:
            self.check_count(numbers, count, f"numbers for {what}")
        return numbers

    def next_whole(self, what: str) -> int:
        """The next number, for formats whose records run over line ends."""
        if not self._words:
            self._words = self.take(what).split()[::-1]
        return self.whole(self._words.pop(), what)

    def check_count(self, found: Sequence[object], count: int, what: str) -> None:
        if len(found) != count:
            raise self.error(f"expected {count} {what}, but found {len(found)}")

    def finish(self, *, last_value: str = "") -> None:
        """Refuse what is left over. ``last_value`` names what a cut could shorten unseen."""
        if self._words or self._next < len(self._lines):
            if not self._words:
                self.take("its end")
            raise self.error("there is more data than the counts at the top announce")
        if last_value and self._ends_mid_line:
            doubt = f"if the file was cut short, {last_value} is wrong."
            self.remarks.append(Note("cut-short", f"The last line has no line end: {doubt}"))


def _squeezed(text: str) -> str:
    return "".join(text.split()).casefold()
