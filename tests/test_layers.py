"""Imports point one way, and no file reaches itself through others."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LAYERS = ["version", "language", "errors", "preferences", "door", "data", "estimation", "models"]
LAYERS += ["methods", "files", "display", "practice", "course", "__main__"]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "relkit").rglob("*.py")
}


def imports(module):
    """The package's modules that `module` imports: at its top, in functions, or for types."""
    found = set()
    for node in ast.walk(ast.parse(FILES[module].read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{name.name}" for name in node.names)
            found |= {name if name in FILES else node.module for name in inner}
        elif isinstance(node, ast.Import):
            found |= {name.name for name in node.names}
    return found & set(FILES)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    allowed = {f"relkit.{name}" for name in LAYERS[: LAYERS.index(layer) + 1]}
    inside = [module for module in FILES if f"{module}.".startswith(f"relkit.{layer}.")]
    used = {".".join(name.split(".")[:2]) for module in inside for name in imports(module)}
    assert inside and used <= allowed


def test_every_part_has_a_layer_and_there_is_no_circle():
    assert {module.split(".")[1] for module in FILES if "." in module} == set(LAYERS)
    order = TopologicalSorter({module: imports(module) for module in FILES}).static_order()
    assert set(order) == set(FILES)


def test_a_learner_s_commands_use_no_author_s_tool():
    for module in ("relkit.course.cli", "relkit.course.working_copy", "relkit.course.pages.export"):
        assert not [name for name in imports(module) if "authoring" in name]


@pytest.mark.parametrize("module", ["relkit", "relkit.course.authoring", "relkit.course.exercises"])
def test_the_documented_commands_answer(module):
    said = subprocess.check_output([sys.executable, "-m", module, "--help"], encoding="utf-8")
    assert said.startswith("usage: ") and module in said.splitlines()[0]
