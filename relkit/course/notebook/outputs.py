"""Outputs as they are stored: readable without a kernel, small, and the same on every machine."""

import base64
import io
import re

from nbformat import NotebookNode, from_dict
from PIL import Image

from relkit.language import BETWEEN, END, as_html

WIDGET = "application/vnd.jupyter.widget-view+json"
_PROGRESS = re.compile(r"\d+% ?\|[ #\d█-▏]{5,}\||\[\d+:\d+(?:<[^\]]*)?, [^\]]*(?:/s|s/)[^\]]*\]")
_WARNING_PLACE = re.compile(r"^.*(?:\.py|>):\d+: (?=\w*Warning: )", re.MULTILINE)
_CONTROL_NOTE = (
    "A control appears here when you run this cell in JupyterLab.",
    "تظهر هنا أداة تفاعلية عند تشغيل هذه الخلية في JupyterLab.",
)


def tidy(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Replace widgets by stills or a note, and drop progress bars and machine paths."""
    kept: list[NotebookNode] = []
    for output in _joined(outputs):
        if output.output_type == "stream":
            lines = _WARNING_PLACE.sub("", output.text).split("\n")
            # What stands before a carriage return was overwritten on the screen.
            shown = (line.rstrip("\r").rpartition("\r")[2] for line in lines)
            text = "\n".join(line for line in shown if not _PROGRESS.search(line))
            if text.strip():
                kept.append(from_dict({**output, "text": text}))
        elif output.output_type == "error":
            kept.append(from_dict({**output, "traceback": [f"{output.ename}: {output.evalue}"]}))
        elif WIDGET not in output.data:
            kept.append(output)
        elif "image/png" in output.data:
            kept.extend(_still(output))
        elif not _PROGRESS.search(output.data.get("text/plain", "")):
            note = _html(as_html(BETWEEN.join(_CONTROL_NOTE) + END), "control")
            if note not in kept:
                kept.append(note)
    return _joined(kept)


def is_text(output: NotebookNode) -> bool:
    """Whether a tidied output is text or a table, which a later run can be compared with."""
    pictures = any(mime.startswith("image/") for mime in output.get("data", {}))
    return not pictures and "relkit" not in output.get("metadata", {})


def shrink_pictures(outputs: list[NotebookNode]) -> None:
    """Store each PNG with a palette, which takes about a third of the space."""
    for output in outputs:
        if "image/png" in output.get("data", {}):
            original = base64.b64decode(output.data["image/png"])
            picture = Image.open(io.BytesIO(original)).convert("RGBA")
            # An opaque background keeps black labels readable in a dark theme.
            opaque = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
            small = io.BytesIO()
            opaque.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
                small, "PNG", optimize=True
            )
            output.data["image/png"] = base64.b64encode(small.getvalue()).decode("ascii")


def _joined(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Merge neighbouring pieces of one stream: where a kernel cuts them depends on timing."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if output.output_type == "stream" and joined and joined[-1].get("name") == output.name:
            joined[-1] = from_dict({**output, "text": joined[-1].text + output.text})
        else:
            joined.append(output)
    return joined


def _still(output: NotebookNode) -> list[NotebookNode]:
    metadata = {**output.metadata, "relkit": {"role": "still"}}
    data = {mime: value for mime, value in output.data.items() if mime != WIDGET}
    still = from_dict({"output_type": "display_data", "data": data, "metadata": metadata})
    caption = output.metadata.get("relkit", {}).get("caption")
    return [still, _html(caption, "caption")] if caption else [still]


def _html(html: str, role: str) -> NotebookNode:
    metadata = {"relkit": {"role": role}}
    return from_dict(
        {"output_type": "display_data", "data": {"text/html": html}, "metadata": metadata}
    )
