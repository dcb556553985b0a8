"""Estimators that take whole batches, and Python's own errors said in the learner's language."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
_BATCHED: set[object] = set()


def estimator(function: Callable[P, R]) -> Callable[P, R]:
    """Mark an estimator that keeps the replicates of a batch apart, so a study need not check."""
    _BATCHED.add(function)
    return function


def is_batched(function: object) -> bool:
    while isinstance(function, partial):
        function = function.func
    function = getattr(function, "__func__", function)
    return inspect.isfunction(function) and function in _BATCHED
