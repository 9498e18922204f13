"""The sampler in a child process, where compiling can't freeze the window nor a crash end it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tfrdesk.core.progress import Report
from tfrdesk.running.method import Method
from tfrdesk.running.run import Spec
from tfrdesk.running.trace import NewDraws, Trace
from tfrdesk.running.worker import Worker


class Sampler(Worker):
    def prepare_for(self, method: Method) -> None:
        """Ahead of need. A model that is ready already doesn't interrupt another's compiling."""
        if method.preparation and not self.has_prepared(method.preparation):
            self.prepare(method.preparation)

    def sample(self, method: Method, spec: Spec, report: Report, stop: Callable[[], bool]) -> Any:
        """Carry out a run. ``report`` gets ``Progress``, and the ``Trace`` each time it grows."""
        self.prepare(method.preparation)
        trace = Trace(spec)

        def listen(message: object) -> None:
            if isinstance(message, NewDraws):
                trace.add(message)
                message = trace
            report(message)

        result = self.call(method.engine, (spec,), listen, stop)
        # An engine that keeps every draw doesn't send them all a second time.
        return result if result.draws else replace(result, draws=trace.after_warmup())
