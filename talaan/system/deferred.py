"""A list that is worked out only if it is used. After an edit, most of a build's thousands of workings never are."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, TypeVar

T = TypeVar("T")


class Deferred(Sequence[T]):
    """What a module's function gives for plain data that does not change. A copy of it is an ordinary list.

    A build knows it by its `recipe`, so the function must look at nothing but what it is given.
    """

    def __init__(self, function: Callable[..., Iterable[T]], *data: object) -> None:
        self.recipe = partial(function, *data)

    @cached_property
    def _items(self) -> list[T]:
        return list(self.recipe())

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, place: Any) -> Any:
        return self._items[place]

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self._items,)


def each_deferred(recipes: Iterable[partial[T]]) -> Sequence[T]:
    """Give what each recipe gives. Without any, it is plain to see that there is nothing."""
    return Deferred(_called, listed) if (listed := list(recipes)) else []


def _called(recipes: Iterable[partial[T]]) -> list[T]:
    return [recipe() for recipe in recipes]
