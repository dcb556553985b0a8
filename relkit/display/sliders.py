"""Sliders that redraw only what moves.

Axes, labels and legends are drawn once and kept as a picture. Each move calls the lesson's
function on those axes, paints what it added over that picture, and takes it away again.
"""

import base64
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, ClassVar
from weakref import WeakSet

import ipywidgets
from IPython.display import display
from PIL import Image

from relkit.display.figures import COLOURS, Panel, direct_text, new_figure
from relkit.display.report import Refusal, Report, cell
from relkit.display.vocabulary import word
from relkit.errors import InputError
from relkit.language import as_html, get_language, tr

#: Inches. With its question, controls and readout, a panel must fit a screen 768 pixels high.
HEIGHT = 2.6


@dataclass(frozen=True)
class Slider:
    """A control for `explore`.

    label: the words beside it.
    low, high, step: its range. If all are whole numbers, so are its values.
    value: where it starts.
    options: in place of a range, a list to slide along, or a dict {label: value} for a menu.

    منزلق يتحرك بين حدين أو على قائمة قيم، وتتغير معه الصورة.

    >>> rk.Slider("shape", low=0.5, high=5, value=1.7, step=0.1).value
    1.7
    """

    label: str
    low: float | None = None
    high: float | None = None
    value: Any = None
    step: float | None = None
    options: Sequence[Any] | Mapping[str, Any] | None = None

    def _widget(self) -> Any:
        start = {} if self.value is None else {"value": self.value}
        if isinstance(self.options, Mapping):
            return ipywidgets.Dropdown(
                options=[(word(k), v) for k, v in self.options.items()], **start
            )
        if self.options is not None:
            return ipywidgets.SelectionSlider(options=[(cell(v), v) for v in self.options], **start)
        if self.low is None or self.high is None or not self.low < self.high:
            raise InputError(
                f"The slider {self.label!r} needs low below high, or a list of options.",
                f"يحتاج المنزلق {self.label!r} إلى low أصغر من high، أو إلى قائمة options.",
            )
        limits = {"min": self.low, "max": self.high, "value": self.low} | start
        if all(isinstance(v, Integral) for v in (*limits.values(), self.step or 1)):
            return ipywidgets.IntSlider(step=self.step or 1, **limits)
        step = self.step or (self.high - self.low) / 50
        decimals = next((d for d in range(6) if abs(round(step, d) - step) < 1e-9 * step), 6)
        return ipywidgets.FloatSlider(step=step, readout_format=f".{decimals}f", **limits)


class Explorer(ipywidgets.VBox):
    """The controls, the picture and the readout."""

    alive: ClassVar[WeakSet["Explorer"]] = WeakSet()

    def __init__(
        self, draw: Callable[..., Any], panels: Sequence[Panel], sliders: dict[str, Slider]
    ):
        self._draw, self._sliders = draw, sliders
        self.controls = {name: slider._widget() for name, slider in sliders.items()}
        self.image = ipywidgets.Image(
            format="png", layout={"max_width": "100%", "object_fit": "contain"}
        )
        self.readout = ipywidgets.HTML()
        self._figure, self._axes = new_figure(panels, HEIGHT)
        self._fixed = [set(ax.get_children()) for ax in self._axes]
        self._background: Any = None
        self._redraw()
        super().__init__(
            [self._control_rows(), self.image, self.readout], layout={"align_items": "center"}
        )
        self.add_class("relkit-explorer")
        # The browser sends a slider's next value only once the kernel is idle: no backlog.
        for control in self.controls.values():
            control.observe(self._moved, "value")
        self.alive.add(self)

    def _control_rows(self) -> Any:
        """Two controls to a row where there is room, each label against its own track."""
        arabic = get_language() == "ar"
        flow, side = ("row-reverse", "left") if arabic else ("row", "right")
        boxes = []
        for name, control in self.controls.items():
            words = as_html(word(self._sliders[name].label))
            label = f'<div style="line-height:1.25;padding:0 8px;text-align:{side}">{words}</div>'
            control.layout.width = "58%"
            if arabic:
                control.add_class("relkit-number-first")
            parts = [ipywidgets.HTML(label, layout={"width": "40%"}), control]
            layout = {"flex_flow": flow, "align_items": "center", "width": "min(430px, 100%)"}
            boxes.append(ipywidgets.HBox(parts, layout=layout))
        layout = {"flex_flow": f"{flow} wrap", "justify_content": "center", "width": "100%"}
        # A slider's number stands on its right, where it would part an Arabic label from the track.
        style = "<style>.relkit-number-first.widget-slider {flex-direction: row-reverse}</style>"
        hidden = [ipywidgets.HTML(style, layout={"display": "none"})] if arabic else []
        return ipywidgets.HBox([*boxes, *hidden], layout=layout)

    def _moved(self, _: Any) -> None:
        try:
            self._redraw()
        except Exception as error:
            # JupyterLab would only log it, and the learner would face a frozen picture.
            refusal = error
            if not isinstance(refusal, InputError):
                refusal = InputError(f"{type(error).__name__}: {error}")
            self.readout.value = Refusal(refusal).html()
            raise

    def _redraw(self) -> None:
        canvas = self._figure.canvas
        try:
            for ax in self._axes:
                ax.set_prop_cycle(color=COLOURS)
            values = {name: control.value for name, control in self.controls.items()}
            said = self._draw(*self._axes, **values)
            if self._background is None:
                self._freeze()
            canvas.restore_region(self._background)
            for artist in sorted(self._moving(), key=lambda artist: artist.zorder):
                direct_text(artist)
                artist.axes.draw_artist(artist)
        finally:
            for artist in self._moving():
                artist.remove()
            for ax in self._axes:
                ax.containers.clear()
        png = io.BytesIO()
        pixels = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
        pixels.convert("RGB").save(png, format="png", compress_level=1)
        self.image.value = png.getvalue()
        self.readout.value = _readout(said)

    def _moving(self) -> list[Any]:
        return [
            artist
            for ax, fixed in zip(self._axes, self._fixed, strict=True)
            for artist in ax.get_children()
            if artist not in fixed and artist is not ax.get_legend()
        ]

    def _freeze(self) -> None:
        """Keep the first picture's limits and legend: the curve moves, not the scale."""
        if len(self._figure.axes) == 1:
            self._figure.add_legend_beside()
        self._figure.add_legends()
        for ax in self._axes:
            ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
        moving = self._moving()
        for artist in moving:
            artist.set_visible(False)
        self._figure.canvas.draw()
        self._background = self._figure.canvas.copy_from_bbox(self._figure.bbox)
        for artist in moving:
            artist.set_visible(True)

    def _caption(self) -> str:
        """What stands under the still picture where there is no kernel."""
        values = {
            self._sliders[name].label: getattr(control, "label", None) or control.value
            for name, control in self.controls.items()
        }
        still = tr(
            "A still picture. In JupyterLab, run the cell to move these sliders:",
            "صورة ثابتة. شغّل الخلية في JupyterLab لتحريك هذه المنزلقات:",
        )
        return self.readout.value + Report(notes=[still]).html() + _readout(values)


def _readout(said: Any) -> str:
    if isinstance(said, Mapping):
        header, values = (
            [word(label) for label in said],
            [cell(value, 3) for value in said.values()],
        )
        table = Report(header=header, rows=[values], follows_panels=True).html()
        return (
            f'<div class="jp-RenderedHTMLCommon" style="line-height:1.25;padding:0">{table}</div>'
        )
    return Report(notes=[said]).html() if isinstance(said, str) else ""


def explore(draw: Callable[..., Any], *panels: Panel, **sliders: Slider) -> None:
    """Show sliders that call `draw(*axes, **values)`, with one axes for each panel.

    draw: plots with matplotlib, and may return {label: number} or a sentence to show beneath.
    panels: one Panel or more.
    sliders: a Slider for each further argument of `draw`, under the same name.

    تعرض منزلقات، وتعيد الرسم كلما تحرك أحدها.

    >>> def curve(ax, shape):
    ...     t = np.linspace(0, 20, 100)
    ...     ax.plot(t, rk.Weibull(shape, 8).reliability(t))
    >>> rk.explore(curve, rk.Panel("time", "reliability"), shape=rk.Slider("shape", 0.5, 5))
    {...explore(curve)...}
    """
    for name, slider in sliders.items():
        if not isinstance(slider, Slider):
            raise InputError(
                f"{name} must be a slider, as in {name}=rk.Slider('{name}', 0.5, 5).",
                f"يجب أن يكون {name} منزلقًا، مثل {name}=rk.Slider('{name}', 0.5, 5).",
            )
    explorer = Explorer(draw, panels or [Panel()], sliders)
    bundle = explorer._repr_mimebundle_() | {
        "text/plain": f"explore({getattr(draw, '__name__', '')})",
        "image/png": base64.b64encode(explorer.image.value).decode(),
    }
    display(bundle, raw=True, metadata={"relkit": {"caption": explorer._caption()}})
