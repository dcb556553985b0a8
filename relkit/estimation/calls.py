"""Estimators that take whole batches, and Python's own errors said in the learner's language."""

import inspect
from collections.abc import Callable
from functools import partial, wraps
from typing import TYPE_CHECKING, NoReturn, ParamSpec, TypeVar

from relkit.language import END, LTR, message

P = ParamSpec("P")
R = TypeVar("R")
_BATCHED: set[object] = set()


def estimator(function: Callable[P, R]) -> Callable[P, R]:
    """Mark an estimator that keeps the replicates of a batch apart, so a study need not check."""
    function = explained(function)
    _BATCHED.add(function)
    return function


def is_batched(function: object) -> bool:
    while isinstance(function, partial):
        function = function.func
    function = getattr(function, "__func__", function)
    return inspect.isfunction(function) and function in _BATCHED


def explained(function: Callable[P, R]) -> Callable[P, R]:
    """Arguments that do not fit raise TypeError as ever, with the way out."""

    @wraps(function)
    def call(*args: P.args, **named: P.kwargs) -> R:
        try:
            return function(*args, **named)
        except TypeError:
            try:
                inspect.signature(function).bind(*args, **named)
            except TypeError:
                raise TypeError(message(*_misfit(function, args, named))) from None
            raise

    return call


def explained_class(cls: type[R]) -> type[R]:
    cls.__init__ = explained(cls.__init__)  # type: ignore[method-assign]
    return cls


def _misfit(function: Callable[..., object], args: tuple, named: dict) -> tuple[str, str]:
    places = list(inspect.signature(function).parameters.values())
    title = function.__name__
    if places[0].name in ("self", "cls") and args:
        owner = args[0] if isinstance(args[0], type) else type(args[0])
        title = owner.__name__ + ("" if title == "__init__" else f".{title}")
        places, args = places[1:], args[1:]
    ordered = [p for p in places if p.kind is p.POSITIONAL_OR_KEYWORD]
    needed = [p.name for p in ordered if p.default is p.empty]
    usage = f"{title}({', '.join(f'{name}=...' for name in needed)})"
    unknown = [name for name in named if name not in {p.name for p in places}]
    missing = [name for name in needed[len(args) :] if name not in named]
    if unknown and places and places[-1].kind is not places[-1].VAR_KEYWORD:
        listed = ", ".join(p.name for p in places)
        return (
            f"{title} has no argument {unknown[0]!r}. Its arguments: {listed}.",
            f"ليس في {title} مُدخل اسمه {unknown[0]!r}. مُدخلاته: {listed}.",
        )
    if missing:
        return (
            f"{title} also needs {', '.join(missing)}. Write {usage}.",
            f"يحتاج {title} أيضًا إلى {', '.join(missing)}. اكتب {LTR}{usage}{END}.",
        )
    if needed == ["data"] and len(args) > 1:
        usage = f"{title}(rk.LifeData(time, failed))"
        return (
            f"{title} takes the data as one argument. Join the columns: {usage}. "
            "A known parameter or a prior goes by its name.",
            f"تأخذ {title} البيانات في مُدخل واحد. اجمع العمودين: {LTR}{usage}{END}. "
            "أما المعلمة المعلومة أو التوزيع الأولي فيُعطى باسمه.",
        )
    return (
        f"{title} got too many values, or one twice. Write {usage}, and give any other by name.",
        f"أُعطي {title} قيمًا زائدة أو مكررة. اكتب {LTR}{usage}{END} وأعطِ ما عدا ذلك باسمه.",
    )


class _Sentence(str):
    """KeyError shows the repr of its argument, which would quote and escape the message."""

    def __repr__(self) -> str:
        return str(self)


class Named(dict[str, R]):
    """Values by parameter. A wrong name raises KeyError as ever, with the right ones."""

    def __missing__(self, name: object) -> NoReturn:
        listed = ", ".join(self)
        english = f"There is no parameter {name!r} here. Use one of: {listed}."
        arabic = f"لا توجد هنا معلمة اسمها {name!r}. استعمل واحدة من: {listed}."
        raise KeyError(_Sentence(message(english, arabic)))


class Guided:
    """A wrong attribute raises AttributeError as ever, with where the parameters are."""

    def _parameter_names(self) -> list[str]:
        raise NotImplementedError

    if not TYPE_CHECKING:  # or mypy would accept any attribute

        def __getattr__(self, name: str) -> object:
            if name.startswith("_") or hasattr(type(self), name):
                return object.__getattribute__(self, name)
            names = self._parameter_names()
            usage = f".params[{name if name in names or not names else names[0]!r}]"
            english = f"There is no attribute {name!r} here. For a parameter, write {usage}; "
            english += f"the parameters are {', '.join(names)}."
            arabic = f"لا توجد هنا خاصية اسمها {name!r}. لقراءة معلمة اكتب {LTR}{usage}{END}، "
            arabic += f"والمعلمات هي: {', '.join(names)}."
            if hasattr(type(self), "model") and name in ("cdf", "pdf", "sample", "theta"):
                english = f"{name} belongs to the fitted model: write .model.{name}."
                arabic = f"تخص {name} النموذج المقدَّر: اكتب {LTR}.model.{name}{END}."
            raise AttributeError(message(english, arabic), name=name, obj=self)
