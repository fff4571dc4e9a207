class InputError(ValueError):
    """The input is bad, or the command cannot honour a part of the question."""


class NodeError(RuntimeError):
    """Node is missing, or too old."""


class InternalError(RuntimeError):
    """A fault of envyproof's own. It is never a verdict."""


class Notice(UserWarning):
    """Something was assumed, left out or cut short. It is also among the result's `notices`."""
