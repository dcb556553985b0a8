"""Open JupyterLab on a course folder."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyter_core.paths import jupyter_config_dir

from relkit.course.notebook.editions import FIRST_LESSON

# The editor slants comments, which suits Arabic badly, and a folded answer touches what follows.
STYLE = """.jp-CodeCell .cm-line * {font-style: normal}
.jp-MarkdownOutput details {margin-bottom: 1em}"""


def lab_command(folder: Path, notebook: str = FIRST_LESSON) -> list[str]:
    """JupyterLab for this computer alone, with nothing that asks the network."""
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--ServerApp.ip=127.0.0.1",
        "--log-level=WARN",  # the address is still printed, and our own notices stay in view
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{notebook}",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LabApp.custom_css=True",
    ]
    command += [
        f"--ServerApp.jpserver_extensions=nbgrader.server_extensions.{name}=False"
        for name in ("formgrader", "validate_assignment", "assignment_list", "course_list")
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    return command


def lab_environment(scratch: Path) -> dict[str, str]:
    """Variables, with their files in `scratch`, that put this environment's kernel first."""
    kernel = {
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "Python 3 (ipykernel)",
        "language": "python",
    }
    # One opens a pop-up that offers to fetch news; the other's buttons cover the corner where
    # an Arabic cell begins.
    unwanted = [
        "@jupyterlab/apputils-extension:announcements",
        "@jupyterlab/cell-toolbar-extension",
    ]
    # Installing the grader brings these two, with menus and buttons that the course never uses.
    unwanted += ["@jupyter/nbgrader", "@jupyter-notebook/lab-extension"]
    page = {"disabledExtensions": dict.fromkeys(unwanted, True)}
    for name, content in [("kernels/python3/kernel", kernel), ("labconfig/page_config", page)]:
        file = scratch / f"{name}.json"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(content), "utf-8")
    (scratch / "custom").mkdir(exist_ok=True)
    (scratch / "custom/custom.css").write_text(STYLE, "utf-8")
    environment = dict(os.environ)
    # These would override the folder's language, or could turn the token off.
    for variable in ("RELKIT_LANG", "JUPYTER_TOKEN", "JUPYTER_TOKEN_FILE", "JUPYTER_CONFIG_PATH"):
        environment.pop(variable, None)
    # So could a personal server configuration. The learner's theme and open tabs are kept.
    environment["JUPYTER_CONFIG_DIR"] = str(scratch)
    personal = Path(jupyter_config_dir(), "lab")
    environment.setdefault("JUPYTERLAB_SETTINGS_DIR", str(personal / "user-settings"))
    environment.setdefault("JUPYTERLAB_WORKSPACES_DIR", str(personal / "workspaces"))
    for variable, first in [("JUPYTER_PATH", scratch), ("PATH", Path(sys.executable).parent)]:
        environment[variable] = os.pathsep.join(filter(None, [str(first), os.getenv(variable)]))
    return environment


def launch(folder: Path) -> int:
    """Run JupyterLab until the learner stops it, and return its exit status."""
    with TemporaryDirectory(prefix="relkit-") as scratch:
        lab = subprocess.Popen(lab_command(folder), cwd=folder, env=lab_environment(Path(scratch)))
        while True:
            try:
                return lab.wait()
            except KeyboardInterrupt:
                continue  # JupyterLab gets Ctrl+C too, and asks before it stops
