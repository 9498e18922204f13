"""Prints measurements beside their targets."""

import sys


class Report:
    def __init__(self):
        self._missed = False

    def add(self, what, value, unit="", at_most=None, at_least=None):
        met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
        self._missed |= not met
        bounds = [("at most", at_most), ("at least", at_least)]
        target = ", ".join(f"{word} {bound:,g}" for word, bound in bounds if bound is not None)
        shown = f"{value:,.0f}" if value >= 100 else f"{value:.4g}"
        print(
            f"{what:62}{shown:>8} {unit:3} {target} {'' if met else 'MISSED'}".rstrip(), flush=True
        )

    def finish(self):
        sys.exit(int(self._missed))
