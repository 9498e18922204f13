"""How much memory a mortality run takes."""

from tfrdesk.analyses.mortality.run.spec import MortalitySpec

_LIBRARIES = 600_000_000
_RING_OF_A_CHAIN = 16_000_000
_PER_CELL = 2000
_PER_CELL_OF_A_CHAIN = 600
_FLOAT32 = 4


def bytes_needed(spec: MortalitySpec) -> int:
    """An estimate of the most that the process which samples will hold at once."""
    settings, cells = spec.settings, spec.observations.deaths.size
    checked = sum(map(len, spec.checked_labels.values()))
    stored = len(spec.kept_draws) * (cells + 2 * len(spec.populations)) + settings.draws * checked
    of_a_chain = _RING_OF_A_CHAIN + _PER_CELL_OF_A_CHAIN * cells + _FLOAT32 * stored
    return _LIBRARIES + _PER_CELL * cells + settings.chains * of_a_chain
