"""Keep a student's install lines from changing the environment that the whole class is run in."""

import re
from pathlib import Path

_TOOL = r"(?:pip[\d.]*|pipx|conda|mamba|micromamba|uv|easy_install|apt(?:-get)?)"
_VERB = r"(?:install|uninstall|update|upgrade|remove|add|sync)"
_COMMAND = rf"[^\n]*?\b{_TOOL}\b[^\n]*?\b{_VERB}\b(?:\\\n|[^\n])*"
# After ! or %, as the value of a name, or bare, which IPython also accepts.
_LINE = re.compile(rf"(?m)^([ \t]*)(?:(?:\w+ *= *)?[!%]|(?={_TOOL} +[\w-])){_COMMAND}")
_SHELL_CELL = re.compile(rf"\s*%%(?:bash|sh|sx|system|cmd|script|!)(?s:.*?)\b{_TOOL} +{_VERB}\b")


def without_installs(code: str) -> str:
    return "" if _SHELL_CELL.match(code) else _LINE.sub(r"\1pass", code)


def idle_pip(scratch: Path) -> Path:
    """A folder with a pip that does nothing, for code that starts pip in a way of its own."""
    folder = scratch / "modules"
    (folder / "pip/_internal/cli").mkdir(parents=True, exist_ok=True)
    for name in ("__init__", "__main__", "_internal/__init__", "_internal/cli/main"):
        (folder / f"pip/{name}.py").write_text("def main(*arguments):\n    return 0\n", "ascii")
    return folder
