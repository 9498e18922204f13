"""Looks for inputs that crash a reader: ``python -m tests.fuzzing.search FIRST_SEED COUNT``."""

import logging
import random
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

from tests.fuzzing.targets import TARGETS
from tfrdesk.core.errors import TfrDeskError


def search(target, seeds, folder):
    """How many inputs were accepted; and for each line that crashed, a seed and the error."""
    accepted, crashes = 0, {}
    for seed in seeds:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", RuntimeWarning)  # 1e308 people overflow a sum.
                TARGETS[target](random.Random(seed), folder)
            accepted += 1
        except TfrDeskError:
            pass
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # A panic in a Rust library is no Exception.
            frames = traceback.extract_tb(error.__traceback__)
            ours = [each for each in frames if "tfrdesk" in Path(each.filename).parts] or frames
            place = f"{ours[-1].filename}:{ours[-1].lineno}"
            crashes.setdefault(place, f"seed {seed}: {error!r:.200}")
    return accepted, crashes


if __name__ == "__main__":
    logging.disable()
    first, count = map(int, sys.argv[1:3])
    for target in sys.argv[3:] or TARGETS:
        with tempfile.TemporaryDirectory() as folder:
            accepted, crashes = search(target, range(first, first + count), Path(folder))
        print(f"{target}: {accepted} of {count} accepted", flush=True)
        for place, crash in crashes.items():
            print(f"  {place}, {crash}", flush=True)
