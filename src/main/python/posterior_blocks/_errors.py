"""The package's exception and its warning."""

from __future__ import annotations

from pyspark.errors.exceptions.captured import IllegalArgumentException


class InvalidInputError(IllegalArgumentException, ValueError):
    """The draws or the options are wrong. The message names the cause, and what to do about it."""

    # PySpark's own methods need a running JVM, and a refusal may come without one.
    def __init__(self, message: str) -> None:
        ValueError.__init__(self, message)
        fields = {"desc": message, "message": message, "stackTrace": "", "cause": None, "origin": None}
        # PySpark 3.5 has these fields by their bare names, and 4 with an underscore in front.
        vars(self).update({prefix + name: value for name, value in fields.items() for prefix in ("", "_")})

    def __str__(self) -> str:
        return str(self.args[0])


class BlocksWarning(UserWarning):
    """Something in the draws or the result that is worth looking into, such as a doubtful trial run."""
