import re
from importlib.resources import files

import pytest

from relkit.data.datasets import CATALOGUE, dataset
from relkit.errors import InputError

# Units, failures and stress levels, as the sources describe them.
EXPECTED = {
    "aircondit_plane7": (24, 24, None),
    "aircondit_plane9": (12, 12, None),
    "ball_bearings": (23, 23, None),
    "capacitor_170C": (32, 16, {200, 250, 300, 350}),
    "capacitor_170C_200V_type2": (8, 4, None),
    "carbon_fibre": (132, 132, {10, 20}),
    "danish_fire": (2167, 2167, None),
    "generator_fans": (70, 12, None),
    "insulating_fluid": (76, 76, {26, 28, 30, 32, 34, 36, 38}),
    "motor_insulation": (40, 17, {150, 170, 190, 220}),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_set_is_whole_and_described_in_both_languages(name):
    data = dataset(name)
    levels = None if data.stress is None else set(data.stress)
    assert (data.n, data.r, levels) == EXPECTED[name]
    assert re.search(r"\(19\d\d\)", data.notes[-1][0])
    for english, arabic in (data.unit, *data.notes):
        assert not re.search("[ء-ي]", english) and re.search("[ء-ي]", arabic)


def test_every_bundled_file_is_in_the_catalogue():
    bundled = {file.name.removesuffix(".csv") for file in (files("relkit.data") / "sets").iterdir()}
    assert bundled == set(CATALOGUE) == set(EXPECTED)


@pytest.mark.parametrize("name", ["fans", "../sets/generator_fans", None, ["generator_fans"]])
def test_an_unknown_name_lists_the_choices(name):
    with pytest.raises(InputError, match="'ball_bearings'.*'generator_fans'"):
        dataset(name)
