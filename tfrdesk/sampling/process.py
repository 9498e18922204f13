"""The sampler in a child process, where compiling can't freeze the window nor a crash end it."""

from collections.abc import Callable
from dataclasses import replace

from tfrdesk.progress import Report
from tfrdesk.sampling.run import Result, RunSpec
from tfrdesk.sampling.trace import NewDraws, Trace
from tfrdesk.worker import Worker


class Sampler(Worker):
    def __init__(self) -> None:
        super().__init__(preparation="tfrdesk.sampling.engine:warm_up")

    def sample(self, spec: RunSpec, report: Report, stop: Callable[[], bool]) -> Result:
        """Carry out a run. ``report`` gets ``Progress``, and the ``Trace`` each time it grows."""
        trace = Trace(spec)

        def listen(message: object) -> None:
            if isinstance(message, NewDraws):
                trace.add(message)
                message = trace
            report(message)

        result: Result = self.call(
            "tfrdesk.sampling.engine:sample_for_listener", (spec,), listen, stop
        )
        return replace(result, draws=trace.after_warmup())
