"""Where the frozen app starts, and its child processes too."""

import multiprocessing
import os
import sys

from tfrdesk import cli
from tfrdesk.core import locations
from tfrdesk.running.sampling.baseline import use_baseline_processor

if __name__ == "__main__":
    # A Windows program without a console has no streams, and libraries take them for granted.
    nowhere = open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
    sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere
    # ArviZ imports Matplotlib, whose list of fonts shouldn't replace that of the user's own copy.
    os.environ["MPLCONFIGDIR"] = str(locations.cache_folder() / "matplotlib")
    use_baseline_processor()
    multiprocessing.freeze_support()  # In a child process, this never returns.
    sys.exit(cli.main())
