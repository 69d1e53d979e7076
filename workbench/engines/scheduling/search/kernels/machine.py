"""Steps on 64 days at once, as portable LLVM vector code, and a small random generator."""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic

from workbench.engines.scheduling.search.layout import Array

# Without the runtime there is no reference counting, and any allocation fails to compile.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
entry = njit(cache=True, nogil=True, **_OPTIONS)
inner = njit(no_cpython_wrapper=True, **_OPTIONS)
inlined = njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)

wide: Any = np.int64
"""Keeps arithmetic in one type, and stops Numba compiling a function anew for each constant."""

LOOK = 64
"""Days that one vector step covers."""
BLOCK = 32
"""Days in a cache line; steps start on one where they can."""
_SHORT = ir.IntType(16)


def _days_at(context: Any, builder: Any, signature: Any, arguments: Any, lanes: int) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    first = builder.gep(array.data, [arguments[1]])
    return builder.bitcast(first, ir.VectorType(_SHORT, lanes).as_pointer())


def _repeated(builder: Any, value: Any, lanes: int) -> Any:
    index = ir.IntType(32)
    blank = ir.Constant(ir.VectorType(_SHORT, lanes), None)
    one = builder.insert_element(blank, builder.trunc(value, _SHORT), index(0))
    return builder.shuffle_vector(one, blank, ir.Constant(ir.VectorType(index, lanes), None))


@intrinsic
def days_above(typing: Any, used: Any, first: Any, room: Any) -> Any:
    """Bit ``k`` is set if ``used[first + k] > room``, for ``LOOK`` days."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        days = builder.load(_days_at(context, builder, signature, arguments, LOOK), align=2)
        above = builder.icmp_signed(">", days, _repeated(builder, arguments[2], LOOK))
        return builder.bitcast(above, ir.IntType(LOOK))

    return types.uint64(used, types.int64, types.int64), build


@intrinsic
def add_to_days(typing: Any, used: Any, first: Any, bits: Any, units: Any) -> Any:
    """``used[first + k] += units`` for each bit ``k`` that is set, for ``LOOK`` days."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        place = _days_at(context, builder, signature, arguments, LOOK)
        within = builder.bitcast(arguments[2], ir.VectorType(ir.IntType(1), LOOK))
        days = builder.load(place, align=2)
        more = builder.add(days, _repeated(builder, arguments[3], LOOK))
        builder.store(builder.select(within, more, days), place, align=2)
        return context.get_dummy_value()

    return types.void(used, types.int64, types.uint64, types.int64), build


@intrinsic
def fill_days(typing: Any, used: Any, first: Any, units: Any) -> Any:
    """``used[first:first + BLOCK] = units``."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        place = _days_at(context, builder, signature, arguments, BLOCK)
        builder.store(_repeated(builder, arguments[2], BLOCK), place, align=2)
        return context.get_dummy_value()

    return types.void(used, types.int64, types.int64), build


@intrinsic
def lowest_clear_bit(typing: Any, bits: Any) -> Any:
    """64 if every bit is set."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(builder.not_(arguments[0]), ir.IntType(1)(0))

    return types.int64(types.uint64), build


@intrinsic
def bit_length(typing: Any, bits: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sub(ir.IntType(64)(64), builder.ctlz(arguments[0], ir.IntType(1)(0)))

    return types.int64(types.uint64), build


@inlined
def _next_bits(state: Array) -> int:
    """The upper half of a 64-bit linear congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    bits: int = wide(state[0] >> np.uint64(33))
    return bits


@inlined
def below(state: Array, count: int) -> int:
    bits: int = _next_bits(state)
    return (bits * count) >> 31


@inlined
def uniform(state: Array) -> float:
    bits: int = _next_bits(state)
    return bits / 2147483648.0
