"""Puts a finished run through the checks that can flag its populations."""

from dataclasses import replace

import numpy as np

from tfrdesk.analyses.mortality.model import direct, doubts
from tfrdesk.analyses.mortality.model.suppression import deaths_within_range
from tfrdesk.analyses.mortality.run.spec import SEX_NAMES, MortalityResult, MortalitySpec
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags, merged_flags
from tfrdesk.core.identities import name_some


def checked(spec: MortalitySpec, result: MortalityResult) -> MortalityResult:
    """With its jumps and flags, and a caution for each kind of flag."""
    seen, likely = spec.observations, _likely_deaths(spec, result)
    jumps = doubts.jumps(seen, likely)
    cautions, flags = list(seen.notes), [_blanks(spec)] if spec.is_direct else []
    for doubt in (*doubts_of(spec, result, likely), doubts.of_jumps(jumps)):
        where = np.broadcast_to(doubt.where, jumps.shape[:2])
        if places := np.flatnonzero(where).tolist():
            flags.append(dict.fromkeys(places, (f"{doubt.finding}. {doubt.advice}",)))
            cautions.append(f"{doubt.finding} in {_named(spec, where)}. {doubt.advice}")
    return replace(result, jumps=jumps, cautions=tuple(cautions), flags=merged_flags(*flags))


def doubts_of(spec: MortalitySpec, result: MortalityResult, likely: Floats) -> list[doubts.Doubt]:
    seen, table = spec.observations, result.life_table
    _, lower, upper = result.uncertainty("ex")
    e0 = np.array([lower, table.ex, upper])[..., 0]
    limits = np.array(result.uncertainty("mx")[1:])
    found = doubts.Estimates(table.mx.astype(float), limits, e0, result.region_e0)
    of_fit = () if spec.is_direct else doubts.of_fit(seen, found, spec.direct)
    return [*doubts.of_levels(seen, found), *doubts.of_counts(seen, likely), *of_fit]


def _likely_deaths(spec: MortalitySpec, result: MortalityResult) -> Floats:
    seen = spec.observations
    if spec.is_direct:
        return (seen.deaths + seen.most_deaths) / 2
    expected = result.life_table.mx[:, :, : len(seen.sexes)] * seen.exposure
    return deaths_within_range(expected, seen.deaths, seen.most_deaths)[0]


def _named(spec: MortalitySpec, where: doubts.Mask) -> str:
    """An area with all its years flagged is named once."""
    seen, names = spec.observations, []
    for area, (label, years) in enumerate(zip(seen.area_labels, where, strict=True)):
        places = area * len(years) + np.flatnonzero(years)
        names += [label] if years.all() else [seen.populations.labels[it] for it in places]
    return name_some(names, most=5)


def why_blank(spec: MortalitySpec) -> list[str]:
    """For each population, why it lacks a direct life expectancy for some sex, if it does."""

    def sentences(reasons: list[int]) -> str:
        by_reason: dict[int, list[str]] = {}
        for sex, reason in zip(spec.table_sexes, reasons, strict=True):
            by_reason.setdefault(reason, []).append(SEX_NAMES[sex])
        return " ".join(
            f"No direct life expectancy ({', '.join(sexes)}): {direct.WHY_BLANK[reason]}."
            for reason, sexes in by_reason.items()
            if reason
        )

    return list(map(sentences, spec.direct.why_blank.reshape(len(spec.populations), -1).tolist()))


def _blanks(spec: MortalitySpec) -> Flags:
    advice = "Pool more years, or use the recommended model."
    return {place: (f"{why} {advice}",) for place, why in enumerate(why_blank(spec)) if why}
