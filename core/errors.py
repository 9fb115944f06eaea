"""What UnmixKit raises and warns."""


class UnmixError(Exception):
    """A problem that the user can fix. The message names the cause and the way out."""


class Cancelled(Exception):
    """The user stopped the run."""


class UnmixWarning(UserWarning):
    """The run went on, but its result needs a second look."""
