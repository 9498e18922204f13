"""Errors whose message is written for the user."""


class TfrDeskError(Exception):
    """Something failed for a reason that the user can read and act on."""


class InputError(TfrDeskError, ValueError):
    """A file, cell, prior or setting can't be used."""


class FileError(TfrDeskError):
    """A file can't be read or written."""


class WorkError(TfrDeskError):
    """The sampler, or other long work, couldn't finish."""


def require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


def require_within(value: float, low: float, high: float, what: str) -> None:
    require(
        low <= value <= high, f"{what} must be from {low:,.10g} to {high:,.10g}, not {value:g}."
    )
