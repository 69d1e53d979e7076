"""Options that several commands share, declared once."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

Command: TypeAlias = Callable[..., None]


def option_group(keyword: str, gather: Callable[..., object]) -> Callable[[Command], Command]:
    """A decorator that puts the parameters of ``gather`` where a command has ``keyword``.

    The command is then called with what ``gather`` makes of them.
    """
    options = inspect.signature(gather, eval_str=True).parameters

    def decorate(command: Command) -> Command:
        parameters = [
            parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            for own in inspect.signature(command, eval_str=True).parameters.values()
            for parameter in (options.values() if own.name == keyword else [own])
        ]

        @functools.wraps(command)
        def with_options(**given: Any) -> None:
            given[keyword] = gather(**{name: given.pop(name) for name in options})
            command(**given)

        with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_options.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_options

    return decorate
