"""Picture whole notebooks as a learner sees them in JupyterLab, a page at a time."""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from lab_driver import SCROLLER, Notebook, chromium, copy_edition, jupyterlab

OVERLAP = 60  # pixels, so that a line cut by one page is whole on the next


def write_pages(notebook, out, stem):
    page = notebook.page
    page.add_style_tag(content=".jp-cell-toolbar, .jp-Notebook-footer {display: none !important}")
    page.evaluate("document.querySelectorAll('.jp-Cell details').forEach(d => d.open = true)")
    notebook.settle()
    scroller = page.locator(SCROLLER)
    view = scroller.bounding_box()
    length = page.locator(".jp-Notebook .jp-Cell").last.evaluate(
        """(cell, selector) => {
            const scroller = document.querySelector(selector);
            return cell.getBoundingClientRect().bottom + scroller.scrollTop
                - scroller.getBoundingClientRect().top;
        }""",
        SCROLLER,
    )
    for old in out.glob(f"{stem}-[0-9][0-9].png"):
        old.unlink()
    tops = range(0, max(1, int(length) - OVERLAP), int(view["height"]) - OVERLAP)
    for number, top in enumerate(tops, start=1):
        reached = scroller.evaluate("(e, top) => { e.scrollTop = top; return e.scrollTop }", top)
        page.wait_for_timeout(300)
        seen = top - reached  # the last page cannot scroll as far as asked
        height = min(view["height"] - seen, length - top + 20)
        file = out / f"{stem}-{number:02}.png"
        page.screenshot(path=file, clip={**view, "y": view["y"] + seen, "height": height})
        print(file)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", type=Path, nargs="+")
    parser.add_argument("--lang", choices=["ar", "en", "both"], default="both")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--stored", action="store_true", help="show stored outputs; run nothing")
    parser.add_argument("--out", type=Path, required=True)
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    look = args.lang + "-dark" * args.dark + "-stored" * args.stored
    problems = []
    with (
        TemporaryDirectory(prefix="relkit-shots-") as scratch,
        jupyterlab(Path(scratch), args.dark) as server,
        chromium() as browser,
    ):
        for path in map(Path.resolve, args.notebooks):
            copy_edition(path, Path(scratch), args.lang)
            notebook = Notebook(browser, server, path.name, width=1066, height=1690)
            if not args.stored:
                notebook.run_all()
            write_pages(notebook, args.out, f"{path.parent.name}-{path.stem}-{look}")
            problems += [f"{path.name}: {problem}" for problem in notebook.problems()]
            notebook.close()
    print("\n".join(problems) or "No errors in outputs or formulas.")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
