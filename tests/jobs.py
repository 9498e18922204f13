"""Work for the tests of the child process."""

import logging
import os
import time

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Progress


def double(number, report):
    report(Progress("Doubling", 0.5))
    return 2 * number


def report_for_ever(report):
    while True:
        report(Progress("Going"))
        time.sleep(0.01)


def hang(report):
    report(Progress("Hanging"))
    time.sleep(600)


def hold_the_lock(report):
    report(Progress("Holding"))
    sum(range(10**11))


def refuse(report):
    raise InputError("Not this.")


def go_wrong(report):
    return 1 / 0


def crash(report):
    os._exit(9)


def warn(subject, report):
    logging.getLogger("tfrdesk.jobs").warning("Mind %s", subject)


def do_nothing(report):
    pass


def refuse_run(spec, report):
    refuse(report)
