"""Plain Arabic Markdown to the form that JupyterLab shows right to left, and back.

`<div dir="rtl">` alone is not enough: JupyterLab then mirrors inline formulas and keeps
paragraphs on the left. So formulas, code and signed numbers each get a left-to-right span, and
each paragraph gets a right-aligned one.
"""

import re
from collections.abc import Iterator

OPEN = '<div dir="rtl" lang="ar" style="text-align:right;line-height:1.9;font-size:1.07em">'
PARAGRAPH = '<span style="display:block;text-align:right">'
# A formula broken over two right-to-left lines would read out of order.
LTR_SPAN = '<span dir="ltr" style="display:inline-block">'
# A line may otherwise break between a formula and the و or the comma that belongs to it.
JOINED = '<span style="display:inline-block">'
LTR_BLOCK = '<div dir="ltr" style="text-align:left;line-height:1.4">'

# The parts of Markdown in which no other rule applies. The reading edition uses them too.
FENCE = r"^(?P<indent>[ ]*)(?P<fence>`{3,}|~{3,})[^`\n]*\n(?s:.*?)^[ ]*(?P=fence)[ ]*$"
CODE = r"(?P<ticks>`+)(?:[^\n]|\n(?!\n))+?(?P=ticks)"
DISPLAY_MATHS = r"\$\$(?s:.+?)\$\$|\\begin\{(?P<env>[a-z]+\*?)\}(?s:.+?)\\end\{(?P=env)\}"
INLINE_MATHS = r"\$(?:\\.|[^$\\\n]|\n(?!\n))+\$"

_NUMBER = r"\d+(?:[.,]\d+)*"
_ATOM = re.compile(
    rf"(?P<block>{FENCE})|(?P<display>{DISPLAY_MATHS})"
    r"|(?P<kept>\\[$`*]|\]\([^)\n]*\)|</?[a-zA-Z][^<>$\n]*>|https?://[^\s<]+)"
    rf"|{CODE}|{INLINE_MATHS}"
    # A lone waw is "and", so the sign after it belongs to the number.
    rf"|(?:(?<![\w)\]%$`-])|(?<=\bو))[-−+±]{_NUMBER}(?:e[-+]?\d+|%| ?°[CF])?"
    rf"|(?<![A-Za-z\d.]){_NUMBER}(?:e[-+]?\d+| ?°[CF])",
    re.MULTILINE,
)
# While lines are being classified, each atom is one character that says what kind it is.
_BLOCK, _DISPLAY, _INLINE, _LTR = "\ue000", "\ue001", "\ue002", "\ue003"
_TOUCHING = re.compile(f"[(«\u0621-\u0652]*{_LTR}[)»،؛؟:.]*")
_MARKERS = re.compile(r"(?: *(?:>|[-*+] |\d+[.)] ))* *")
_NOT_PROSE = re.compile(rf"$|#{{1,6}} |\||{_BLOCK}|{_DISPLAY}\s*$|[-*_= ]{{3,}}$|\[[^\]]+\]: ")
_BLOCK_TAG = re.compile(r"</?(?:details|summary|div|p|table|thead|tbody|t[rdh]|[uo]l|li|hr)\b")
_TABLE_RULE = re.compile(r"^ *:?-+:? *\|[-:| ]*$", re.MULTILINE)
_BOLD = re.compile(r"\*\*(?=\S)([^*\n]+?)(?<=\S)\*\*")


def to_rtl(markdown: str) -> str:
    """Format plain Markdown for an `ar` cell. Formatting it again changes nothing."""
    atoms: list[str] = []

    def hold(atom: re.Match[str]) -> str:
        text = atom[0]
        if atom["block"]:
            indent = atom["indent"]
            atoms.append(f"{indent}{LTR_BLOCK}\n\n{text}\n\n{indent}</div>\n")
            return _BLOCK
        atoms.append(text if atom["kept"] or atom["display"] else f"{LTR_SPAN}{text}</span>")
        if atom["kept"]:
            return _BLOCK if _BLOCK_TAG.match(text) else _INLINE
        return _DISPLAY if atom["display"] else _LTR

    skeleton = _BOLD.sub(_bold, _ATOM.sub(hold, from_rtl(markdown)))
    skeleton = _TOUCHING.sub(lambda w: w[0] if w[0] == _LTR else f"{JOINED}{w[0]}</span>", skeleton)
    aligned = "\n\n".join("\n".join(_align(block)) for block in skeleton.split("\n\n"))
    held = iter(atoms)
    body = re.sub(f"[{_BLOCK}{_DISPLAY}{_INLINE}{_LTR}]", lambda _: next(held), aligned)
    return f"{OPEN}\n\n{body}\n\n</div>"


def from_rtl(source: str) -> str:
    """The plain Markdown of a formatted cell. Plain Markdown comes back as it is."""
    # An author working in JupyterLab may have typed before or after the wrapper.
    wrapped = re.fullmatch(r'(?s)(.*?)<div dir="rtl" lang="ar"[^>]*>\n(.*)\n</div>(.*)', source)
    if not wrapped:
        return source.strip("\n")
    text = "\n\n".join(part.strip("\n") for part in wrapped.groups() if part.strip())
    text = re.sub(rf"(?m)^ *{re.escape(LTR_BLOCK)}\n\n({FENCE})\n\n *</div>$\n?", r"\1", text)
    ours: list[bool] = []

    def unwrap(tag: re.Match[str]) -> str:
        if tag["literal"]:
            return tag[0]
        if tag[0].endswith("strong>"):
            return "**"
        if tag[0] == "</span>":
            return "" if ours and ours.pop() else tag[0]
        ours.append(tag[0] in (PARAGRAPH, LTR_SPAN, JOINED))
        return "" if ours[-1] else tag[0]

    tags = rf"(?P<literal>{FENCE}|\\`|{CODE})|</?span\b[^>]*>|</?strong>"
    return re.sub(tags, unwrap, text, flags=re.MULTILINE).strip("\n")


def closer_lines(source: str) -> str:
    """A formatted cell for a narrow column, whose short lines need less room between them."""
    return source.replace(OPEN, OPEN.replace("1.9;font-size:1.07em", "1.7;font-size:1.04em"), 1)


def scrambled_lines(code: str) -> list[str]:
    """Lines of code that an editor shows out of order.

    Numbers that follow an Arabic string, with no Latin letter between, join its direction:
    `("الشكل", 0.5, 5)` seems to give 5 first. A second Arabic string changes places likewise.
    """
    after_arabic = r"""[\u0621-\u064a][^A-Za-z"']*["'][^A-Za-z#]*[\d\u0621-\u064a]"""
    return [line.strip() for line in code.splitlines() if re.search(after_arabic, line)]


def _bold(bold: re.Match[str]) -> str:
    """Markdown ignores `**` between a letter and a formula or a sign, as in و**$x$**."""
    words = bold[1]
    return bold[0] if words[0].isalnum() and words[-1].isalnum() else f"<strong>{words}</strong>"


def _align(block: str) -> Iterator[str]:
    """The lines of a block, with each run of prose inside a right-aligned span."""
    if _TABLE_RULE.search(block):
        yield block
        return
    run: list[str] = []
    for line in block.split("\n"):
        words = _MARKERS.sub("", line, count=1)
        markers = line.removesuffix(words)
        prose = not (_NOT_PROSE.match(words) or _NOT_PROSE.match(line))
        if run and (not prose or markers.strip(" >")):
            yield "\n".join(run) + "</span>"
            run = []
        if prose:
            run.append(markers + ("" if run else PARAGRAPH) + words)
        else:
            yield line
    if run:
        yield "\n".join(run) + "</span>"
