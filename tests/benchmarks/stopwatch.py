"""Times the window from inside its own event loop."""

import time

from PySide6.QtCore import QEventLoop, Qt, QTimer


class Stopwatch:
    """Also notes the longest that the loop went without a turn."""

    def __init__(self):
        self.longest_stall = 0.0

    def time(self, step, until=lambda: True):
        """Seconds from ``step()`` until ``until()`` holds and the screen has caught up."""
        loop, ticker = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        started = last_tick = time.perf_counter()
        ticks = settled = 0

        def tick():
            nonlocal last_tick, ticks, settled
            now = time.perf_counter()
            self.longest_stall, last_tick = max(self.longest_stall, now - last_tick), now
            ticks += 1
            if ticks == 1:
                step()
            elif settled or until():
                settled += 1
            if settled == 3:
                loop.quit()

        ticker.timeout.connect(tick)
        ticker.start()
        loop.exec()
        ticker.stop()
        return time.perf_counter() - started

    def take_stall(self):
        """In milliseconds, since the last time it was taken."""
        stall, self.longest_stall = self.longest_stall, 0.0
        return 1000 * stall
