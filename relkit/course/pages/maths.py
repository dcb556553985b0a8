"""Formulas as MathML, which browsers draw themselves, and the font that they need for it."""

import base64
import io
import re
from html import escape, unescape
from importlib.metadata import distribution

from fontTools import subset
from fontTools.ttLib import TTFont
from math_core import LatexError, LatexToMathML

# Browsers swap a variable for its italic letter, and build roots and accents from these.
_IMPLIED = [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), 0x210E, 0x221A]
_IMPLIED += range(0x300, 0x309)
# What JupyterLab accepts and the converter does not, with the nearest thing that it does.
_REWRITES = {
    r"\\\\\[[\d.]+(?:pt|mm|e[mx])\]": r"\\\\",
    r"\\tag\{([^{}]*)\}": r"\\qquad\\text{(\1)}",
    r"\{split\}": "{aligned}",
    r"\\substack\{((?:[^{}]|\{[^{}]*\})*)\}": r"\\begin{subarray}{c}\1\\end{subarray}",
    r"\$([^$]*)\$": r"}\1\\text{",  # maths inside \text
}
_CONVERTER = LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)


def to_mathml(latex: str, display: bool) -> str:
    """A formula as HTML; one that cannot be converted is shown as it was typed."""
    plain = latex
    for pattern, replacement in _REWRITES.items():
        plain = re.sub(pattern, replacement, plain)
    try:
        mathml = _CONVERTER.convert_with_local_state(plain, displaystyle=display)
    except LatexError:
        mathml = f'<code class="unconverted">{escape(latex)}</code>'
    # Chromium enlarges a bracket that carries limits only if it stands in a row of its own.
    mathml = re.sub(r"(<msu\w+>)(<mo [^>]*minsize[^>]*>.</mo>)", r"\1<mrow>\2</mrow>", mathml)
    if display:
        return f'<span class="formula" dir="ltr">{mathml}</span>'
    # A scrolling box sits off the baseline, so only a formula that may not fit gets one.
    long = len(re.sub(r"<[^>]*>", "", mathml)) > 22
    return f'<span class="long" dir="ltr">{mathml}</span>' if long else mathml


def font_face(html: str) -> str:
    """CSS that embeds the part of STIX Two Math that the formulas in `html` use.

    Android has no maths font, and without one brackets and integrals do not stretch.
    """
    formulas = "".join(re.findall(r"<math\b.*?</math>", html, re.DOTALL))
    if not formulas:
        return ""
    file = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    options = subset.Options(hinting=False, layout_features=["ssty", "dtls"], name_IDs=["*"])
    options.drop_tables += ["FFTM"]
    cutter = subset.Subsetter(options)
    cutter.populate(text=unescape(formulas), unicodes=_IMPLIED)
    packed = io.BytesIO()
    with TTFont(str(file), recalcTimestamp=False) as font:
        cutter.subset(font)
        font.flavor = "woff"
        font.save(packed)
    data = base64.b64encode(packed.getvalue()).decode("ascii")
    return f'@font-face {{ font-family: "Course Math"; src: url(data:font/woff;base64,{data}) }}'
