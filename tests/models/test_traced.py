"""The chain rule's table, against numerical differences."""

import numpy as np
import pytest
from scipy import special

from relkit.models.traced import DERIVATIVES, Traced

PLACES = [(name, i) for name, rules in DERIVATIVES.items() for i, rule in enumerate(rules) if rule]


@pytest.mark.parametrize("name, place", PLACES)
def test_each_slope_matches_a_central_difference(name, place):
    function = getattr(np, name, None) or getattr(special, name)

    def at(x):
        others = [1.7, 2.4, 0.3][: function.nin]
        return function(*others[:place], x, *others[place + 1 :])

    x = np.array([0.2, 0.7])
    expected = (at(x + 1e-6) - at(x - 1e-6)) / 2e-6
    np.testing.assert_allclose(at(Traced(x, np.ones(2))).slope, expected, 1e-7)
