import ast
import re
from html import unescape
from pathlib import Path

import pytest

import relkit as rk

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(name):
    return re.findall(r"```python\n(.*?)```", (ROOT / name).read_text("utf-8"), re.S)


@pytest.mark.parametrize("name", ["README.md", "docs/interface.md", "docs/data.md"])
@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
def test_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert examples(name)
    exec(compile("\n".join(examples(name)), name, "exec"), {"__name__": "example"})


@pytest.mark.parametrize("page", ["docs/interface", "docs/data"])
def test_the_arabic_references_have_the_same_examples_and_names(page):
    def code(name):
        return [ast.dump(ast.parse(example)) for example in examples(name)]

    def names(name):
        text = re.sub(r"```.*?```", "", (ROOT / name).read_text("utf-8"), flags=re.S)
        return set(re.findall(r"`(.+?)`", unescape(re.sub(r"</?code[^>]*>", "`", text))))

    assert code(f"{page}.ar.md") == code(f"{page}.md")
    assert names(f"{page}.ar.md") == names(f"{page}.md")


def test_every_public_name_is_in_the_reference():
    text = (ROOT / "docs/interface.md").read_text("utf-8")
    missing = [name for name in rk.__all__ if not re.search(rf"(rk\.|`){name}\b", text)]
    assert not missing


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", text)
    assert not [target for target in targets if not (page.parent / target).exists()]
