"""The order in which the course's notebooks are read."""

from pathlib import Path

#: The lesson after which each primer and each paper's notebook comes.
AFTER = {
    "primers/python_and_numpy": "00",
    "primers/likelihood": "03",
    "papers/weibull_censored": "05",
    "primers/bayes": "05",
    "papers/pareto_bayes": "06",
    "papers/mixture_hazard": "07",
    "papers/half_logistic_alt": "08",
    "papers/cascade": "11",
}


def reading_order(lessons: Path) -> list[str]:
    """The notebooks under `lessons`, named as in "04_maximum_likelihood" or "primers/bayes"."""
    paths = (path.relative_to(lessons) for path in lessons.rglob("*.ipynb"))
    names = [p.with_suffix("").as_posix() for p in paths if "/." not in f"/{p.as_posix()}"]
    return sorted(names, key=lambda name: (AFTER.get(name, name[:2]), name in AFTER, name))
