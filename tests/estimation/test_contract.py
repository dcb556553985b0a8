"""Modules reach into each other only through the members that the contract declares."""

import ast
from pathlib import Path

import relkit as rk
from relkit.estimation import contract

ROOT = Path(rk.__file__).parent
CORE = ("data", "estimation", "models", "methods")
TREES = {path.relative_to(ROOT): ast.parse(path.read_text("utf-8")) for path in ROOT.rglob("*.py")}


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def defined(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            yield getattr(node, "id", None) or getattr(node, "attr", "")


def reached(tree):
    """Members used on another object. A class may use what it inherits, which mypy checks."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            if ast.unparse(node.value) not in ("self", "cls", "super()"):
                yield node.attr
        elif isinstance(node, ast.ImportFrom):
            yield from (name.name for name in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("getattr", "hasattr"):
            yield str(getattr(node.args[1], "value", ""))


def test_every_underscore_member_that_crosses_modules_is_in_the_contract():
    declared = set(defined(TREES[Path(contract.__file__).relative_to(ROOT)]))
    own = {path: set(defined(tree)) for path, tree in TREES.items()}
    core = set().union(*(names for path, names in own.items() if path.parts[0] in CORE))
    crossing = {
        (path.as_posix(), name)
        for path, tree in TREES.items()
        for name in reached(tree)
        if is_private(name) and name in core and name not in own[path]
    }
    assert {"_value", "_estimate"} <= {name for _, name in crossing}
    outside = {(path, name) for path, name in crossing if name not in declared}
    assert outside <= {("estimation/contract.py", "_trusted")}


def test_an_estimator_is_trusted_for_its_mark_and_not_for_its_module_or_name():
    def mixes_replicates(data):
        fit = rk.Exponential.mle(data.time * data.time.mean())
        fit.method = "gibbs"
        return fit

    def alone(data):
        data.require_one_sample()
        return mixes_replicates(data)

    mixes_replicates.__module__ = rk.Exponential.__module__
    estimators = {"mixes": mixes_replicates, "alone": alone}
    mixed, right = rk.compare(rk.Exponential(1), estimators, n=5, reps=20, seed=1).table.mse
    assert mixed == right
