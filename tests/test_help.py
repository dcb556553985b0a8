"""Every public name and main method has help: its arguments, Arabic, and an example that runs."""

import doctest
import inspect
import re
from functools import reduce

import numpy as np
import pytest

import relkit as rk
from relkit.data.kaplan_meier import KaplanMeier
from relkit.estimation.fit import Fit
from relkit.estimation.posterior import Posterior
from relkit.methods.accelerated import AcceleratedFit
from relkit.methods.gibbs import Chains
from relkit.methods.ranking import Ranking
from relkit.methods.study.results import Study

RESULTS = [KaplanMeier, Fit, Posterior, AcceleratedFit, Chains, Ranking, Study]
OWNERS = {name: getattr(rk, name) for name in rk.__all__ if name != "__version__"}
OWNERS |= {result.__name__: result for result in RESULTS}
#: Pieces of a distribution that a model may restate; the base class documents them.
RESTATED = {"cumulative_hazard", "log_hazard", "time_at", "mean"}


def methods(owner):
    own = vars(owner) if inspect.isclass(owner) else {}
    names = [name for name in own if inspect.isroutine(getattr(owner, name, None))]
    names = [
        name for name in names if not inspect.ismethoddescriptor(own[name]) or is_class(own[name])
    ]
    restates = inspect.isclass(owner) and rk.Distribution in owner.__mro__[1:]
    return [name for name in names if name[0] != "_" and not (restates and name in RESTATED)]


def is_class(method):
    return isinstance(method, classmethod)


NAMES = [*OWNERS, *(f"{name}.{m}" for name, owner in OWNERS.items() for m in methods(owner))]
NAMES += ["Fit.estimate", "Fit.reliability", "Fit.plot"]


def arguments(thing):
    if thing in RESULTS or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return []  # users receive these, and do not build them
    return [name for name in inspect.signature(thing).parameters if name != "self"]


@pytest.mark.parametrize("name", NAMES)
def test_help(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    owner, *rest = name.split(".")
    thing = reduce(getattr, rest, OWNERS[owner])
    text = inspect.cleandoc(thing.__doc__ or "")
    prose = text.partition(">>>")[0]
    assert len(re.findall("[ء-ي]{2,}", prose)) >= 3, "no Arabic summary"
    assert [arg for arg in arguments(thing) if not re.search(rf"\b{arg}\b", prose)] == []

    rk.set_language("en")
    example = doctest.DocTestParser().get_doctest(text, {"rk": rk, "np": np}, name, None, 0)
    assert any(step.want for step in example.examples), "no example with a result"
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(example).failed == 0
