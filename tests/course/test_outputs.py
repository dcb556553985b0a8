import base64
import io

import numpy as np
from matplotlib.figure import Figure
from nbformat.v4 import new_output
from PIL import Image

from relkit.course.notebook.outputs import WIDGET, is_text, shrink_pictures, tidy


def stream(text, name="stderr"):
    return new_output("stream", name=name, text=text)


def widget(text, **more):
    return new_output("display_data", {WIDGET: {"model_id": "1"}, "text/plain": text, **more})


def test_a_slider_becomes_its_still_and_caption():
    slider = widget("sliders", **{"image/png": "AAAA"})
    slider.metadata = {"relkit": {"caption": "<b>n = 5</b>"}}
    still, caption = tidy([slider])
    assert still.data == {"text/plain": "sliders", "image/png": "AAAA"}
    assert caption.data == {"text/html": "<b>n = 5</b>"}
    assert tidy([still, caption]) == [still, caption]


def test_other_widgets_become_one_note_that_is_not_compared():
    (note,) = tidy([widget("FileUpload(value=())"), widget("Output()")])
    assert "run this cell" in note.data["text/html"]
    assert "تشغيل هذه الخلية" in note.data["text/html"]
    assert not is_text(note)


def test_progress_bars_leave_no_trace():
    outputs = [
        stream("a\n", "stdout"),
        widget("  0%|          | 0/3 [00:00<?, ?it/s]"),
        stream("\r 33%|███   | 1/3 [00:01<00:02,  1.00it/s]"),
        stream("\r100%|██████| 3/3 [00:03<00:00,  1.00it/s]\n"),
        widget(" 50% |█████     | 00:00 + ?"),
        stream("\r 10%|█ | 1/10\r          \r"),
        stream("95% | b\n", "stdout"),
    ]
    assert tidy(outputs) == [stream("a\n95% | b\n", "stdout")]


def test_a_warning_loses_its_path_on_any_system():
    for place in ("/tmp/ipykernel_1/2.py", r"C:\Temp\ipykernel_1\2.py"):
        assert tidy([stream(f"{place}:1: UserWarning: far\n")]) == [stream("UserWarning: far\n")]


def test_a_picture_shrinks_and_looks_the_same():
    figure, before = Figure(), io.BytesIO()
    figure.subplots().plot(np.random.default_rng(1).random((30, 4)))
    figure.savefig(before)
    output = new_output("display_data", {"image/png": base64.b64encode(before.getvalue()).decode()})
    shrink_pictures([output])
    after = io.BytesIO(base64.b64decode(output.data["image/png"]))
    assert len(after.getvalue()) < len(before.getvalue()) / 2
    old, new = (np.asarray(Image.open(file).convert("RGB"), float) for file in (before, after))
    assert np.abs(old - new).mean() < 1
    assert new[0, 0].tolist() == [255, 255, 255]
