"""The exceptions of the package."""


class Error(Exception):
    """The program failed. `status` is its exit status."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


class InputError(Error):
    """A scene, a file or an argument was refused."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message, status)


class ConvergenceWarning(UserWarning):
    """A result was written although its solve did not reach the tolerance."""
