"""Refusals and warnings, which speak the learner's language, and the common argument checks."""

from numbers import Real
from typing import Any

from relkit.language import message


class _Bilingual(Exception):
    def __init__(self, english: str, arabic: str = "") -> None:
        super().__init__(english, arabic or english)
        self.english, self.arabic = self.args

    def __str__(self) -> str:
        return message(self.english, self.arabic)


class InputError(_Bilingual, ValueError):
    """Bad input. The message names the row or argument, the cause and the way out.

    It is a ValueError, and `english` and `arabic` hold its message.

    خطأ في المُدخلات، تذكر رسالته الصف أو المُدخل والسبب وطريقة الإصلاح.

    >>> try:
    ...     rk.Weibull(shape=-1, scale=10)
    ... except rk.InputError as refusal:
    ...     print(refusal.english)
    shape is -1: give a finite number above 0.
    """

    def within(self, place: str) -> "InputError":
        """The same refusal, saying which file or argument, the `place`, it is about.

        الرفض نفسه مسبوقًا باسم الملف أو المُدخل الذي يخصه.

        >>> rk.InputError("row 3 is empty.").within("pumps.csv").english
        'pumps.csv: row 3 is empty.'
        """
        return InputError(f"{place}: {self.english}", f"{place}: {self.arabic}")


class ExtrapolationWarning(_Bilingual, UserWarning):
    """The answer lies far from the data, so it rests on the model's form alone.

    تحذير من أن الجواب بعيد عن البيانات، فهو يستند إلى صيغة النموذج وحدها.

    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     far = rk.Weibull.mle([2, 5, 9]).reliability(100)
    >>> caught[0].category is rk.ExtrapolationWarning
    True
    """


class LostReplicatesWarning(_Bilingual, UserWarning):
    """Some simulated samples had no estimate."""


def whole_number(name: str, value: Any, least: int = 1) -> int:
    """Return `value` as an int, or refuse it by name."""
    if isinstance(value, bool) or not isinstance(value, Real) or value % 1 != 0 or value < least:
        raise InputError(
            f"{name} is {value!r}: give a whole number, {least} or more.",
            f"قيمة {name} هي {value!r}: أعطِ عددًا صحيحًا لا يقل عن {least}.",
        )
    return int(value)  # type: ignore[call-overload]


def positive_number(name: str, value: Any) -> float:
    """Return `value` as a float, or refuse it by name."""
    if not isinstance(value, Real) or not 0 < float(value) < float("inf"):
        raise InputError(
            f"{name} is {value!r}: give a finite number above 0.",
            f"قيمة {name} هي {value!r}: أعطِ عددًا منتهيًا أكبر من 0.",
        )
    return float(value)


def one_of(name: str, value: Any, choices: Any) -> None:
    """Refuse `value` unless it is among `choices`."""
    if not any(
        value is choice or (isinstance(value, str) and value == choice) for choice in choices
    ):
        listed = ", ".join(map(repr, choices))
        raise InputError(
            f"{name} is {value!r}: choose one of {listed}.",
            f"قيمة {name} هي {value!r}: اختر واحدة من {listed}.",
        )
