"""Every slider, from key press to new picture in Chromium, beside plain `interact`."""

import statistics
import sys
import tempfile
from itertools import cycle
from pathlib import Path

import nbformat
from measuring import LESSONS, ROOT, verdict

sys.path.insert(0, str(ROOT / "tests/browser"))
from lab_driver import Notebook, chromium, copy_edition, jupyterlab  # noqa: E402

PLAIN_MOVES, MOVES = 12, 40
#: The same function, panels and controls, drawn the usual way.
PLAIN_EXPLORE = """
import ipywidgets, matplotlib.pyplot as plt, relkit as rk
from relkit.display.figures import Figure, new_figure

def plain_explore(draw, *panels, **sliders):
    size = new_figure(panels)[0].get_size_inches()

    def redraw(**values):
        options = {"figsize": size, "layout": "constrained", "FigureClass": Figure}
        figure, axes = plt.subplots(1, len(panels), squeeze=False, **options)
        for panel, ax in zip(panels, axes[0]):
            panel._dress(ax)
        draw(*axes[0], **values)
        figure.add_legends()
        plt.show()

    controls = {name: slider._widget() for name, slider in sliders.items()}
    ipywidgets.interact(redraw, **controls).widget.add_class("relkit-explorer")

rk.explore = plain_explore
"""
#: Resolves with the milliseconds from the next key press to the frame with the new picture,
#: or with null if the picture stays, as it does at a slider's end.
STOPWATCH = """box => { window.lap = new Promise(resolve => {
    const listening = new AbortController(), options = {capture: true, signal: listening.signal};
    const finish = value => { listening.abort(); resolve(value) };
    document.addEventListener('keydown', key => {
        const giveUp = setTimeout(() => finish(null), 1500);
        box.addEventListener('load', () => requestAnimationFrame(() => {
            clearTimeout(giveUp);
            finish(performance.now() - key.timeStamp);
        }), options);
    }, options);
}) }"""
POSITION = "handle => ['now', 'min', 'max'].map(end => +handle.getAttribute('aria-value' + end))"


def laps(page, box, moves):
    """Walk the box's sliders in turn, each bouncing between its ends."""
    # A locator would search the whole page, with its thousands of formulas, at every use.
    box = box.element_handle()
    handles, keys, times = box.query_selector_all(".noUi-handle"), {}, []
    box.scroll_into_view_if_needed()
    for _, i in zip(range(moves), cycle(range(len(handles))), strict=False):
        now, low, high = handles[i].evaluate(POSITION)
        keys[i] = (
            "ArrowRight"
            if now <= low
            else "ArrowLeft"
            if now >= high
            else keys.get(i, "ArrowRight")
        )
        handles[i].focus()
        box.evaluate(STOPWATCH)
        page.keyboard.press(keys[i])
        times.append(page.evaluate("window.lap"))
    return [lap for lap in times if lap is not None]


def explorers(browser, server, name):
    notebook = Notebook(browser, server, name, height=1000)
    notebook.run_all()
    for box in notebook.page.locator(".relkit-explorer").all():
        if box.locator(".noUi-handle").count():
            yield notebook, box
    notebook.close()


def measure(browser, server, folder, lesson):
    copy_edition(lesson, folder, "both")
    plain = nbformat.read(folder / lesson.name, 4)
    plain.cells.insert(0, nbformat.v4.new_code_cell(PLAIN_EXPLORE))
    nbformat.write(plain, folder / f"plain_{lesson.name}")
    usual = [
        statistics.median(laps(notebook.page, box, PLAIN_MOVES))
        for notebook, box in explorers(browser, server, f"plain_{lesson.name}")
    ]
    target, missed = 100, 0
    for i, (notebook, box) in enumerate(explorers(browser, server, lesson.name)):
        median = statistics.median(laps(notebook.page, box, MOVES))
        missed += verdict(
            f"{lesson.stem:27} {i + 1}: {median:4.0f} ms (target {target}); "
            f"interact {usual[i]:4.0f} ms, x{usual[i] / median:.1f} (target 3)",
            median <= target and usual[i] >= 3 * median,
        )
    return missed


def for_each_lesson(measure):
    """The command line may name lessons, as in 01 04."""
    chosen = [lesson for lesson in LESSONS if lesson.name.startswith(tuple(sys.argv[1:] or [""]))]
    with (
        tempfile.TemporaryDirectory() as name,
        chromium() as browser,
        jupyterlab(Path(name)) as server,
    ):
        return sum(measure(browser, server, Path(name), lesson) for lesson in chosen)


if __name__ == "__main__":
    sys.exit(for_each_lesson(measure))
