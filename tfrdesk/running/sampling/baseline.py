"""An installer's models are compiled for any processor, so that no user waits for a compiler."""

import os


def use_baseline_processor() -> None:
    """Before numba is imported. It keeps apart the code of each processor, by these two."""
    os.environ["NUMBA_CPU_NAME"] = "generic"
    os.environ.pop("NUMBA_CPU_FEATURES", None)
