"""What the package raises and warns with."""


class SchemeError(ValueError):
    """A scheme, a restriction or a scheme file is not valid. The message names the cause."""


class SchemeWarning(UserWarning):
    """A scheme is valid, but probably not the one that its author meant."""
