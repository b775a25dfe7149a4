from typing import TypeVar

Value = TypeVar("Value")


def unless_interrupted(value: Value, exception: BaseException | None) -> Value:
    """Raises the exception that stopped a solve, with what had been found by then as its `result`."""
    if exception is None:
        return value
    vars(exception)["result"] = value
    raise exception
