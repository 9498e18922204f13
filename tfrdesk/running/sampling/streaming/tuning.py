"""Warm-up: finding each coordinate's scale, and a step size that meets the target acceptance."""

import math

import numpy as np

from tfrdesk.running.sampling.streaming.nuts import Transition
from tfrdesk.running.settings import MAX_TREE_DEPTH, SamplerSettings

_FIRST_WINDOW = 5
_SHARE_FOR_SCALES = 0.7
_ROUGH_STEPS, _ROUGH_DEPTH = 10, 5


class Tuner:
    """Scales are renewed after windows that double in length. The rest is for the step size."""

    def __init__(self, size: int, settings: SamplerSettings) -> None:
        self.scale = np.ones(size)
        self.step_size: float = size**-0.25  # About right for standard normals.
        self._settings = settings
        self._done = 0
        last = round(_SHARE_FOR_SCALES * settings.warmup)
        halvings = range(int(math.log2(last / _FIRST_WINDOW)) + 1)
        self._window_ends = {last >> each for each in halvings}
        self._start_window()

    @property
    def deepest(self) -> int:
        """Until the scales are roughly known, steps are tiny and long trajectories a waste."""
        return _ROUGH_DEPTH if self._done < _ROUGH_STEPS else MAX_TREE_DEPTH

    def learn(self, transition: Transition) -> None:
        self._done += 1
        self._log_steps.append(math.log(self.step_size))
        seen, target = len(self._log_steps), self._settings.target_accept
        change = (transition.acceptance - target) / (1 - target) / (2 * seen**0.6)
        self.step_size *= math.exp(max(change, -1))

        values = np.array([transition.point / self.scale, transition.gradient * self.scale])
        departures = values - self._means
        self._means += departures / seen
        self._squares += departures * (values - self._means)

        if self._done in self._window_ends:
            # For a normal, the variances of the point and the gradient are σ² and 1 / σ², and
            # their ratio is exact after a few draws (Seyboldt's rule, as in nutpie).
            of_points, of_gradients = self._squares + 1
            self.scale = self.scale * (of_points / of_gradients) ** 0.25
            self._start_window()
        elif self._done == self._settings.warmup:
            self.step_size = math.exp(np.mean(self._log_steps[seen // 4 :]))

    def _start_window(self) -> None:
        self._means, self._squares = np.zeros((2, 2, len(self.scale)))
        self._log_steps: list[float] = []
