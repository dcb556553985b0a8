"""The JupyterLab that `relkit start` opens, with the grader installed beside it."""

from pathlib import Path
from urllib.error import HTTPError

import pytest
from lab_driver import Notebook, ask, copy_edition, jupyterlab

EXERCISE = Path(__file__).parents[2] / "exercises/01_reliability_and_hazard.ipynb"


def test_the_grader_adds_no_menu_button_or_page(browser, tmp_path):
    pytest.importorskip("nbgrader")
    copy_edition(EXERCISE, tmp_path, "both")
    with jupyterlab(tmp_path) as server:
        notebook = Notebook(browser, server, EXERCISE.name, as_started=True)
        commands = notebook.page.evaluate("window.jupyterapp.commands.listCommands()")
        bars = notebook.page.locator("#jp-MainMenu, .jp-NotebookPanel-toolbar, .jp-SideBar")
        shown = " ".join(bars.all_text_contents()).lower()
        notebook.close()
        with pytest.raises(HTTPError, match="404"):
            ask(server, "nbgrader_version")
    assert "kernel" in shown and "notebook:run-all-cells" in commands
    assert not [word for word in ("nbgrader", "validate", "assignment") if word in shown]
    assert not [command for command in commands if "nbgrader" in command]
