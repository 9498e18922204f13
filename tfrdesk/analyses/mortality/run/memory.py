"""How much memory a mortality run takes."""

from tfrdesk.analyses.mortality.run.spec import MOST_KEPT_DRAWS, MortalitySpec

_LIBRARIES = 600_000_000
_RING_OF_A_CHAIN = 16_000_000
_PER_CELL = 2000
_PER_CELL_OF_A_CHAIN = 600
_FLOAT32, _FLOAT64 = 4, 8
_WORKING_ROOM = 250_000_000
_PER_CELL_UNSAMPLED = 700


def bytes_needed(spec: MortalitySpec) -> int:
    """An estimate of the most that the process which carries out the run will hold at once."""
    settings, cells = spec.settings, spec.observations.deaths.size
    of_terms = 0
    if spec.model.name == "recommended":
        own, region = spec.design.area.size, spec.design.region.size
        matrices = _FLOAT64 * (region + 7 * own) + _FLOAT32 * MOST_KEPT_DRAWS
        of_terms = len(spec.observations.members) * own * matrices
    if not spec.needs_sampler:
        of_draws = 3 * _FLOAT32 * MOST_KEPT_DRAWS * len(spec.populations)
        return _WORKING_ROOM + _PER_CELL_UNSAMPLED * cells + of_terms + of_draws
    checked = sum(map(len, spec.checked_labels.values()))
    stored = len(spec.kept_draws) * (cells + 2 * len(spec.populations)) + settings.draws * checked
    of_a_chain = _RING_OF_A_CHAIN + _PER_CELL_OF_A_CHAIN * cells + _FLOAT32 * stored
    return _LIBRARIES + 2 * of_terms + _PER_CELL * cells + settings.chains * of_a_chain
