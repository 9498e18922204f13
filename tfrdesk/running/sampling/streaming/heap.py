"""Keeps the C library from giving back memory that the next gradient will ask for again."""

import ctypes
import platform

_MEGABYTE = 1 << 20
_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3  # From glibc's malloc.h.


def keep_freed_memory() -> None:
    """Otherwise glibc's page faults take half of a large model's time."""
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_MMAP_THRESHOLD, 32 * _MEGABYTE)
        mallopt(_TRIM_THRESHOLD, 128 * _MEGABYTE)
        mallopt(_TOP_PAD, 64 * _MEGABYTE)
