"""`relkit start` as a learner meets it: installed, away from the checkout, with no network."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError

import pytest
from lab_driver import PATIENCE, ask, free_port, private_jupyter, wait_for_server

ROOT = Path(__file__).parents[2]
PARTS = ("lessons", "exercises", "solutions")


def run(*command, **options):
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", errors="replace", **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def names(folder):
    return {f"{part}/{path.name}" for part in PARTS for path in (folder / part).glob("*.ipynb")}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = tmp_path_factory.mktemp("project")
    for part in ("relkit", *PARTS):
        shutil.copytree(ROOT / part, project / part, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / file, project)
    return project


def wheel(project):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=project)
    return str(next((project / "dist").glob("*.whl")))


def git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not on PATH")
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Test"]):
        run("git", *step, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_an_installed_copy_starts_the_course(origin, project, tmp_path):
    site, folder = tmp_path / "site", tmp_path / "مقرر المعولية"
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-compile")
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, origin(project))
    away = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    where = "from relkit.course.notebook.editions import course_root; print(course_root())"
    assert Path(run(sys.executable, "-c", where, **away).strip()).is_relative_to(site.resolve())
    assert (site / "relkit/course/pages/style.css").exists()
    (command,) = site.glob("*/relkit") if os.name != "nt" else site.glob("*/relkit.exe")
    run(command, "start", folder, "--lang", "ar", "--solutions", "--no-launch", **away)
    assert names(folder) == names(project)
    assert "lessons/00_start_here.ipynb" in names(folder)


def test_jupyterlab_opens_on_loopback_with_a_token_and_this_kernel(tmp_path):
    folder, private = tmp_path / "مقرر المعولية", private_jupyter(tmp_path)
    # Personal settings that would open the server to all, and run another Python.
    personal = {
        "jupyter_config_dir/jupyter_server_config.json": {"IdentityProvider": {"token": ""}},
        "jupyter_data_dir/kernels/python3/kernel.json": {"argv": ["other"], "display_name": "?"},
    }
    for name, content in personal.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(json.dumps(content), "utf-8")
    environment = {
        **os.environ,
        **private,
        "BROWSER": f'"{Path(sys.executable).as_posix()}" -c "" %s',
        "JUPYTER_PORT": str(free_port()),
        "JUPYTER_PREFER_ENV_PATH": "0",
    }
    command = [sys.executable, "-m", "relkit", "start", folder]
    process = subprocess.Popen(command, env=environment, cwd=tmp_path, stdin=subprocess.DEVNULL)
    try:
        server = wait_for_server(process, tmp_path)
        try:
            assert server["hostname"] == "127.0.0.1"
            assert Path(server["root_dir"]) == folder.resolve()
            with pytest.raises(HTTPError, match="403"):
                ask({**server, "token": "wrong"}, "api/contents")
            kernels = json.loads(ask(server, "api/kernelspecs"))["kernelspecs"]
            assert kernels["python3"]["spec"]["argv"][0] == sys.executable
            page = ask(server, "lab").decode()
            assert "apputils-extension:announcements" in page
            opener = next((tmp_path / "jupyter_runtime_dir").glob("*-open.html"))
            assert "/lab/tree/lessons/00_start_here.ipynb?token=" in opener.read_text("utf-8")
        finally:
            ask(server, "api/shutdown", "POST")
        assert process.wait(PATIENCE) == 0
    finally:
        process.kill()
