"""Real JupyterLab in real Chromium, for the browser tests, the screenshots and the benchmarks."""

import json
import secrets
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

import nbformat
from playwright.sync_api import sync_playwright

from relkit.course.launch import lab_command, lab_environment
from relkit.course.notebook.editions import for_jupyterlab
from relkit.language import SETTINGS_FILE

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
PATIENCE = 180  # seconds; generous, because nothing here measures time
SCROLLER = ".jp-NotebookPanel .jp-WindowedPanel-outer"
NOTEBOOK = "window.jupyterapp.shell.currentWidget"


def find_browser():
    return next(filter(None, map(shutil.which, BROWSERS)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=["--disable-gpu"])
        try:
            yield browser
        finally:
            browser.close()


def copy_edition(notebook, folder, language):
    """Put one language's edition of a notebook, and the data files beside it, in `folder`."""
    if {"lessons", "exercises", "solutions"} & {folder.name for folder in notebook.parents[:2]}:
        ignored = shutil.ignore_patterns("*.ipynb", ".*")
        shutil.copytree(notebook.parent, folder, ignore=ignored, dirs_exist_ok=True)
    nbformat.write(for_jupyterlab(nbformat.read(notebook, 4), language), folder / notebook.name)
    (folder / SETTINGS_FILE).write_text(json.dumps({"format": 1, "language": language}), "utf-8")


def private_jupyter(scratch):
    """Variables that keep a Jupyter server's settings and state under `scratch`."""
    names = ["CONFIG_DIR", "DATA_DIR", "RUNTIME_DIR"]
    names = [f"JUPYTER_{name}" for name in names] + ["IPYTHONDIR"]
    names += ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR"]
    return {name: str(scratch / name.lower()) for name in names}


def wait_for_server(process, scratch):
    """What the server that `process` started says about itself: its url, token and root."""
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        for file in (scratch / "jupyter_runtime_dir").glob("jpserver-*.json"):
            with suppress(OSError, ValueError):
                server = json.loads(file.read_text("utf-8"))
                ask(server, "api/status")
                return server
        time.sleep(0.1)
    raise RuntimeError("JupyterLab did not start")


def ask(server, path, method="GET"):
    headers = {"Authorization": f"token {server['token']}"}
    request = Request(server["url"] + path, method=method, headers=headers)
    with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as response:
        return response.read()


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


@contextmanager
def jupyterlab(folder, dark=False):
    """Serve `folder` as `relkit start` does, but on a free port and with private settings."""
    with TemporaryDirectory(prefix="relkit-lab-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        environment = {**lab_environment(scratch), **private_jupyter(scratch)}
        environment["JUPYTER_CONFIG_DIR"] = str(scratch)
        environment.pop("MPLBACKEND", None)
        settings = {
            "apputils-extension/themes": {"theme": f"JupyterLab {'Dark' if dark else 'Light'}"},
            # Draw every cell, not only those in view.
            "notebook-extension/tracker": {"windowingMode": "none"},
        }
        for plugin, values in settings.items():
            file = scratch / f"jupyterlab_settings_dir/@jupyterlab/{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values), "utf-8")
        options = ["--no-browser", f"--port={free_port()}", "--expose-app-in-browser"]
        with (scratch / "server.log").open("wb") as log:
            process = subprocess.Popen(
                lab_command(folder) + options,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        try:
            server = wait_for_server(process, scratch)
            try:
                yield server
            finally:
                ask(server, "api/shutdown", "POST")
                process.wait(PATIENCE)
        finally:
            process.kill()
            process.wait()


class Notebook:
    """One notebook, open in a browser page."""

    def __init__(self, browser, server, name, width=1000, height=1600, as_started=False):
        """`as_started` leaves the file browser open beside the notebook, as a learner finds it."""
        self.server = server
        self.page = browser.new_page(viewport={"width": width, "height": height})
        self.page.set_default_timeout(PATIENCE * 1000)
        workspace = f"lab/workspaces/{secrets.token_hex(4)}"
        self.page.goto(f"{server['url']}{workspace}/tree/{quote(name)}?token={server['token']}")
        self.page.wait_for_selector(".jp-Notebook .jp-Cell")
        self.page.evaluate("window.jupyterapp.restored")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")
        if not as_started:
            self.page.evaluate("window.jupyterapp.shell.collapseLeft()")
        self.page.wait_for_function(
            f"{NOTEBOOK}?.sessionContext?.session?.kernel?.connectionStatus === 'connected'"
        )
        self.evaluate("0")

    def run_all(self):
        self.page.evaluate(
            "async () => { await window.jupyterapp.commands.execute('notebook:run-all-cells') }"
        )
        self.evaluate("0")
        self.settle()

    def evaluate(self, expression):
        """The repr of a Python expression in the kernel, after all that was sent before it."""
        reply = self.page.evaluate(
            f"""async expression => {{
                const kernel = {NOTEBOOK}.sessionContext.session.kernel;
                const request = {{code: '', silent: true, user_expressions: {{expression}}}};
                return (await kernel.requestExecute(request).done).content;
            }}""",
            expression,
        )
        answer = reply.get("user_expressions", {}).get("expression", {})
        if answer.get("status") == "error":
            raise RuntimeError(f"{answer['ename']}: {answer['evalue']}")
        return answer.get("data", {}).get("text/plain")

    def settle(self):
        """Wait until widgets, pictures, fonts and formulas have stopped changing the page."""
        state = """async () => {
            await document.fonts.ready;
            const notebook = document.querySelector('.jp-Notebook');
            const busy = notebook.innerText.includes('Loading widget...')
                || [...notebook.querySelectorAll('img')].some(image => !image.complete);
            return [busy, notebook.querySelectorAll('*').length];
        }"""
        last, deadline = None, time.monotonic() + PATIENCE
        while (now := self.page.evaluate(state)) != last or now[0]:
            if time.monotonic() > deadline:
                raise TimeoutError("the notebook is still being drawn")
            last = now
            self.page.wait_for_timeout(700)

    def problems(self):
        """Error outputs, warnings, broken widgets, and formulas that MathJax did not draw."""
        return self.page.evaluate(
            """() => [...document.querySelectorAll('.jp-Notebook .jp-Cell')].flatMap((cell, n) => {
                const found = [];
                const add = (kind, text) => found.push(`cell ${n + 1}: ${kind}: ${text.trim()}`);
                const all = selector => cell.querySelectorAll(selector);
                for (const e of all('[data-mime-type="application/vnd.jupyter.stderr"]'))
                    add('error or warning', e.textContent.slice(-400));
                for (const e of all('.jp-OutputArea-output'))
                    if (/Error displaying widget|show javascript error/.test(e.textContent))
                        add('widget', e.textContent);
                for (const e of all('mjx-merror'))
                    add('MathJax', e.getAttribute('data-mjx-error') ?? e.textContent);
                for (const e of all('mjx-mtext[style*="red"]'))
                    add('MathJax: unknown command', e.textContent);
                for (const e of all('.jp-MarkdownOutput')) {
                    const prose = e.cloneNode(true);
                    prose.querySelectorAll('code, mjx-container').forEach(part => part.remove());
                    const raw = prose.textContent.match(/.{0,30}(\\$|\\*\\*).{0,30}/);
                    if (raw) add('Markdown shown as typed', raw[0]);
                }
                return found;
            })"""
        )

    def close(self):
        self.page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
        self.page.close()
