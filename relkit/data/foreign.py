"""Data held in pandas or SciPy objects. Neither library is imported here."""

import sys
from collections.abc import Mapping

import numpy as np

from relkit.data.checks import Array, numbers
from relkit.errors import InputError


def censored_columns(data: object) -> tuple[Array, Array] | None:
    """The times and flags of a scipy.stats.CensoredData; None for anything else."""
    stats = sys.modules.get("scipy.stats")
    if stats is None or not isinstance(data, stats.CensoredData):
        return None
    # SciPy offers no public way to get the values back.
    kinds = (data._left, "left", "من اليسار"), (data._interval, "interval", "بفترة")
    for values, english, arabic in kinds:
        if len(values):
            raise InputError(
                f"This CensoredData holds {english}-censored values ({len(values)}), and only "
                "right censoring is supported. Leaving them out would bias the fit: use SciPy's "
                "own, as in scipy.stats.weibull_min.fit(data, floc=0).",
                f"في CensoredData قيم مراقبة {arabic} (عددها {len(values)})، ولا تُقبل هنا إلا "
                "المراقبة من اليمين. وحذفها يجعل التقدير متحيزًا، فاستعمل تقدير SciPy، مثل "
                "\u2066scipy.stats.weibull_min.fit(data, floc=0)\u2069.",
            )
    time = np.concatenate([data._uncensored, data._right])
    return time, np.arange(len(time)) < len(data._uncensored)


def check_pairing(columns: Mapping[str, object]) -> None:
    """Refuse pandas columns that pair up one way by position and another way by index."""
    pandas = sys.modules.get("pandas")
    if pandas is None:
        return
    indexes = {
        name: values.index
        for name, values in columns.items()
        if isinstance(values, pandas.Series | pandas.DataFrame)
    }
    first = next(iter(indexes), "")
    for name, index in indexes.items():
        wanted = indexes[first]
        if len(index) != len(wanted) or index.equals(wanted):
            continue
        values = numbers(name, columns[name])
        shared = set(index) & set(wanted)
        if len(shared) == len(index):
            agree = np.array_equal(values[index.get_indexer(wanted)], values)
        else:  # a Series made from a list has no labels to pair by
            unlabelled = any(i.equals(pandas.RangeIndex(len(i))) for i in (index, wanted))
            agree = (unlabelled and not shared) or bool((values == values[0]).all())
        if not agree:
            by_label, by_place = f"{name}.loc[{first}.index]", f"{name}.to_numpy()"
            raise InputError(
                f"{first} and {name} have different pandas indexes, so their rows may not be the "
                f"same units. If they come from one table, give {by_label}. If they are already "
                f"in the same order, give {by_place}.",
                f"يختلف فهرس pandas في {first} عنه في {name}، فقد لا تتقابل صفوفهما. إن كانا من "
                f"جدول واحد فأعطِ \u2066{by_label}\u2069، وإن كانا بترتيب واحد أصلًا فأعطِ "
                f"\u2066{by_place}\u2069.",
            )
