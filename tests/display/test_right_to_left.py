import io

import numpy as np
import pytest

import relkit as rk
from relkit.display.sliders import Explorer


def pixels(label):
    figure, ax = rk.figure(rk.Panel(x=label))
    ax.plot([0, 1], label=label)
    ax.text(0.5, 0.2, label)
    figure.savefig(io.BytesIO(), format="png")
    return np.array(figure.canvas.buffer_rgba())


def test_a_plain_arabic_label_is_drawn_as_tr_draws_it():
    rk.set_language("ar")
    words = "MSE المنشور عند -3.5"
    assert (pixels(words) == pixels(rk.tr("", words))).all()


def test_an_english_sentence_that_quotes_arabic_stays_left_to_right():
    rk.set_language("en")
    assert "\u2067" not in rk.show("Times are in the column الزمن, in hours.").html()


@pytest.mark.parametrize("curves", [2, 3, 5])
@pytest.mark.parametrize(("language", "sign"), [("en", 1), ("ar", -1)])
def test_a_legend_starts_on_the_reader_s_side_with_its_swatch_first(language, sign, curves):
    rk.set_language(language)
    figure, ax = rk.figure()
    for i in range(curves):
        ax.plot([0, i], label=str(i))
    figure.savefig(io.BytesIO(), format="png")
    legend = ax.get_legend()
    words = {text.get_text(): text.get_window_extent() for text in legend.get_texts()}
    assert sign * (words[str(curves - 1)].x0 - words["0"].x0) > 0
    assert words["0"].y0 == max(box.y0 for box in words.values())
    for swatch, text in zip(legend.get_lines(), legend.get_texts(), strict=True):
        assert swatch.get_color() == ax.get_lines()[int(text.get_text())].get_color()
        assert sign * (text.get_window_extent().x0 - swatch.get_window_extent().x0) > 0


def test_a_readout_keeps_the_order_of_the_panels():
    rk.set_language("ar")
    sliders = {"x": rk.Slider("shape", 0, 4)}
    live = Explorer(lambda left, right, x: {"a": x, "b": 1}, [rk.Panel()] * 2, sliders)
    assert '<table dir="ltr"' in live.readout.value


def test_a_refusal_shows_code_as_code_and_a_user_s_text_as_text():
    rk.set_language("ar")
    words = "العمود <b>&: استعمل rk.read(path) مع failed='x<y' أو ignore_survivors."
    html = rk.show(rk.InputError("English", words)).html()
    assert "<b>" not in html and "&lt;b&gt;&amp;" in html and "English" not in html
    for code in ("rk.read(path)", "failed=&#x27;x&lt;y&#x27;", "ignore_survivors"):
        assert f'<code dir="ltr">{code}</code>' in html
    assert 'dir="rtl"' in html and "center" not in html
