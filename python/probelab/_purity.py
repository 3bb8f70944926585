"""Decides whether a function's answer can depend on nothing but its argument.

The engine caches the answers of such a function, and computes its expected value exactly by calling it in every state.
That would be wrong for one that draws from `random` or keeps a counter. So a function counts as pure only if its
bytecode shows that it changes nothing outside itself, and reads nothing there that could change.
"""

import builtins
import dis
import functools
from collections.abc import Iterator
from numbers import Number
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType

PURE_MODULES = {"math", "operator", "_operator", "itertools", "heapq", "_heapq", "bisect", "_bisect"}
PURE_BUILTINS = [
    *(abs, all, any, bool, dict, divmod, enumerate, filter, float, frozenset, int, isinstance, iter, len, list, map),
    *(max, min, next, pow, print, range, reversed, round, set, sorted, str, sum, tuple, zip),
]
# These write outside the function, or reach something that is not checked.
IMPURE_OPERATIONS = {"STORE_GLOBAL", "DELETE_GLOBAL", "STORE_ATTR", "DELETE_ATTR", "IMPORT_NAME", "LOAD_BUILD_CLASS"}
MISSING = object()


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Those of `code`, and of the functions and comprehensions inside it."""
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from instructions(constant)


def outer_values(function: FunctionType) -> list[object] | None:
    """All that the function reads from outside itself, or None if it may write there."""
    values = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values(), *vars(function).values()]
    try:
        values += [cell.cell_contents for cell in function.__closure__ or ()]
    except ValueError:
        return None
    for instruction in instructions(function.__code__):
        operation, name = instruction.opname, instruction.argval
        rebinds_outer_name = operation in {"STORE_DEREF", "DELETE_DEREF"} and name in function.__code__.co_freevars
        reads_internals = operation in {"LOAD_ATTR", "LOAD_METHOD"} and name.startswith("_")
        if operation in IMPURE_OPERATIONS or rebinds_outer_name or reads_internals:
            return None
        if operation == "LOAD_GLOBAL":
            values.append(function.__globals__.get(name, getattr(builtins, name, MISSING)))
    return values


def is_pure(value: object, visited: set[int] | None = None) -> bool:
    """Whether `value` is a constant, or a function whose result depends on its arguments alone."""
    visited = set() if visited is None else visited
    if value is None or isinstance(value, Number | str | bytes | range) or id(value) in visited:
        return True
    visited.add(id(value))
    parts: list[object] | None
    if isinstance(value, tuple | frozenset):
        parts = list(value)
    elif isinstance(value, functools.partial):
        parts = [value.func, *value.args, *value.keywords.values()]
    elif isinstance(value, FunctionType):
        parts = outer_values(value)
    elif isinstance(value, ModuleType):
        return value.__name__ in PURE_MODULES
    else:
        is_from_pure_module = isinstance(value, BuiltinFunctionType | type) and value.__module__ in PURE_MODULES
        return is_from_pure_module or any(value is builtin for builtin in PURE_BUILTINS)
    return parts is not None and all(is_pure(part, visited) for part in parts)
