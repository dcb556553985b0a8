"""What every test can rely on, and a two-lesson course for the tests of the course's tools."""

import os

import pytest

# Workers and kernels already fill the cores, and the developer's own language must not leak in.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.pop("RELKIT_LANG", None)

FIRST = r"""
+++ en

# The first lesson

A line $y = ax - b$. See [the next lesson](01_second.ipynb#Part-two) and
[the exercises](../exercises/01_second.ipynb), or [a primer](primers/python_and_numpy.ipynb).

+++ ar

# الدرس الأول

المستقيم $y = ax - b$ ميله -3.5. انظر [الدرس التالي](01_second.ipynb).

<details><summary>الجواب</summary>

لأن **$a<b$** دائمًا.

</details>

+++ shared

$$\begin{aligned} \hat\lambda &= \frac{r}{\sum t_i} \\[4pt]
I &= \begin{pmatrix} a & b \\ c & d \end{pmatrix} + \alpha + \beta + \gamma + \delta + \epsilon
+ \zeta + \eta + \theta + \iota + \kappa + \lambda + \mu + \nu + \xi \end{aligned} \tag{1}$$

```{code-cell}
from IPython.display import HTML, Image
from matplotlib import pyplot as plt
from relkit.language import as_html, tr

plt.title(tr("Reliability", "المعولية"))
HTML(as_html(tr("Failures", "حالات الفشل")) + "<table><tr>" + "<td>1234.5</td>" * 20 + "</table>")
```

+++ en

**Figure 1.** Empty axes.

+++ ar

**الرسم 1.** محوران فارغان.

```{code-cell}
:tags: [folded]

# Table layout: one line | تنسيق الجدول: سطر واحد
print("<b>", 6 * 7, "-" * 200)
```
"""
SECOND = "+++ en\n\n# The second lesson\n\n## Part two\n\n+++ ar\n\n# الدرس الثاني\n"
PRIMER = "+++ en\n\n# A primer\n\n[On](../01_second.ipynb)\n\n+++ ar\n\n# تمهيد\n"


@pytest.fixture(autouse=True)
def default_language():
    from relkit.preferences import set_language

    yield
    set_language(None)


@pytest.fixture(scope="session")
def small_course(tmp_path_factory):
    """A folder laid out like the checkout. Copy it before changing it."""
    from relkit.course.authoring.notebooks import build

    root = tmp_path_factory.mktemp("small_course")
    texts = {"00_start_here": FIRST, "primers/python_and_numpy": PRIMER, "01_second": SECOND}
    for name, text in texts.items():
        (root / "draft.md").write_text(text, "utf-8")
        assert build(root / "draft.md", root / "lessons" / f"{name}.ipynb") == []
    for part in ("exercises", "solutions"):
        (root / part).mkdir()
        (root / part / "01_second.ipynb").write_bytes(
            (root / "lessons/01_second.ipynb").read_bytes()
        )
    (root / "lessons/pumps.csv").write_text("time\n12\n", "utf-8")
    return root


@pytest.fixture(scope="module")
def browser():
    from lab_driver import BROWSERS, chromium, find_browser

    if not find_browser():
        reason = f"no browser: none of {', '.join(BROWSERS)} is on PATH"
        if os.environ.get("RELKIT_REQUIRE_BROWSER") == "1":
            pytest.fail(reason)
        pytest.skip(reason)
    with chromium() as browser:
        yield browser
