"""What the codes and words for sex and age mean, in a file of people."""

import math
import re
from bisect import bisect_right
from collections.abc import Sequence

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.formats.people.rows import Variable
from tfrdesk.importing.words import cells, vocabulary
from tfrdesk.importing.words.labels import Sex, read_label, read_labels, sex_codes

UNKNOWN = str(UNKNOWN_AGE)
_STARTS = (0, 1, *range(5, 90, 5))
_OLDEST = 125
_LOWEST_CODE = 95
"""From here up, a number may stand for "not known"."""
_MOST_GROUPS = 25
_ENOUGH_TO_HAVE_EVERY_AGE = 500
_NO_ANSWER = re.compile(r"missing|don.?t know|\bdk\b|\bniu\b|refused|no sabe|inconsistent")
_INFANT = re.compile(r"new ?born|infant|^([0-9]|1[01]) (months?|mes(es)?)$|^\d\d? (days?|weeks?)$")


def _meant(variable: Variable, levels: Sequence[str], choices: Choices, is_sex: bool) -> list[str]:
    """Each level as the user says it reads, or else as the file labels it."""
    swaps = {
        old.casefold(): new
        for old, new in choices.read_as.items()
        # 2=female isn't meant for age 2.
        if not old.isdigit() or (read_label(new).sex is not None) == is_sex
    }
    labels = [variable.meanings.get(level, level) for level in levels]
    pairs = zip(levels, labels, strict=True)
    return [swaps.get(x.casefold(), swaps.get(label.casefold(), label)) for x, label in pairs]


def _is_no_answer(text: str) -> bool:
    words = " ".join(vocabulary.tokens(text))
    is_blank = cells.classify(text) in (cells.BLANK, cells.PLACEHOLDER) and text[:1] not in "<≤"
    said = vocabulary.UNKNOWN_AGE.search(words) or _NO_ANSWER.search(folded(text))
    return not text or is_blank or bool(said)


def sexes_of(
    variable: Variable, levels: list[str], people: list[int], choices: Choices, findings: Findings
) -> list[Sex | None]:
    """``people`` is how many rows have each level."""
    texts = _meant(variable, levels, choices, is_sex=True)
    used = {text for text, count in zip(texts, people, strict=True) if count}
    known = {x: label.sex for x, label in zip(texts, read_labels(texts), strict=True)}
    coded = sex_codes(re.sub(r"(?i)^is_?", "", variable.name), [x for x in used if x])
    known |= {text: coded[text.lower()] for text in texts if text.lower() in coded}
    sexes = {text: sex for text, sex in known.items() if sex in (Sex.FEMALE, Sex.MALE)}
    if not sexes and {"1", "2"} <= used:
        sexes = {"1": Sex.MALE, "2": Sex.FEMALE}
        findings.note(
            f"In “{variable.name}”, 1 was read as male and 2 as female.",
            "--read-as 1=female --read-as 2=male",
        )
    others = {
        text: count
        for text, count in zip(texts, people, strict=True)
        if count and text not in sexes and not _is_no_answer(text) and text != variable.name
    }
    if not sexes or sum(others.values()) > 0.1 * sum(people):
        raise Doubt(
            f"Which sex is {name_some([f'“{x}”' for x in others] or ['a blank'], 4)} in "
            f"“{variable.name}”?",
            "--read-as LABEL=female and --read-as LABEL=male",
        )
    return [sexes.get(text) for text in texts]


def age_groups_of(
    variable: Variable, levels: list[str], people: list[int], choices: Choices, findings: Findings
) -> tuple[list[str], list[int]]:
    """The table's groups, and each level's place among them, or -1 if nobody has it."""
    texts = _meant(variable, levels, choices, is_sex=False)
    ages = {
        place: _age(variable, levels[place], texts[place])
        for place, count in enumerate(people)
        if count
    }
    known = {place: age for place, age in ages.items() if age != UNKNOWN_AGE}
    if not known:
        raise Doubt(f"“{variable.name}” holds no ages.", "--variable age=COLUMN")
    if _are_single_years(set(known.values()), choices):
        findings.guesses["ages"] = "single"
        _note_heaps(variable, {age: people[place] for place, age in known.items()}, findings)
        groups = _abridged(set(known.values()), sum(people), findings)
        starts = [group.start for group in groups]
        names = {x: str(groups[bisect_right(starts, age.start) - 1]) for x, age in known.items()}
        labels = list(map(str, groups))
    else:
        names = {place: texts[place] for place in sorted(known, key=known.__getitem__)}
        labels = list(dict.fromkeys(names.values()))
    labels += [UNKNOWN] * (len(known) < len(ages))
    places = {label: place for place, label in enumerate(labels)}
    return labels, [places[names.get(x, UNKNOWN)] if x in ages else -1 for x in range(len(levels))]


def _age(variable: Variable, level: str, text: str) -> Age:
    number = int(level) if re.fullmatch(r"-?\d{1,9}", level) else None
    if _is_no_answer(text) or (text == level and number and not 0 <= number <= _OLDEST):
        return UNKNOWN_AGE
    if _INFANT.search(folded(text)):
        return Age(0, 1)
    label = read_label(text)
    # A label may go on to explain itself, as "90 (90+ in 1980)" does.
    if label.age and (not label.rest or label.age.age.start == number):
        return label.age.age
    if number is not None and number >= _LOWEST_CODE:
        return UNKNOWN_AGE
    raise Doubt(f"“{text[:40]}” in “{variable.name}” is no age.", f'--read-as "{text[:40]}=AGE"')


def _are_single_years(ages: set[Age], choices: Choices) -> bool:
    """Otherwise they are groups, or their codes or starts, which a later stage tells apart."""
    closed = [age for age in ages if age.end < math.inf]
    if not closed or any(age.end - age.start > 1 for age in closed):
        return False
    if choices.ages:
        return choices.ages == "single"
    numbers = {age.start for age in closed if age.start < _LOWEST_CODE}
    are_starts = len(numbers) > 3 and all(number in _STARTS or number == 90 for number in numbers)
    return not are_starts and max(numbers, default=_OLDEST) > _MOST_GROUPS


def _abridged(ages: set[Age], people: int, findings: Findings) -> list[Age]:
    """0, 1-4, 5-9 and so on. An age that nobody has is zero, unless the file isn't about it."""
    youngest, oldest = min(ages).start, max(ages).start
    top = min((age.start for age in ages if age.end == math.inf), default=_STARTS[-1])
    starts = [start for start in _STARTS if start <= top]
    groups = list(map(Age, starts, [*starts[1:], math.inf]))
    if people >= _ENOUGH_TO_HAVE_EVERY_AGE and (youngest >= 5 or oldest < 45):
        findings.note(
            f"The file has only ages {youngest:g} to {oldest:g}. Others were taken to be outside "
            "its scope, rather than zero."
        )
        return [group for group in groups if group.end > youngest and group.start <= oldest]
    if youngest >= 5 or (youngest and people >= _ENOUGH_TO_HAVE_EVERY_AGE):
        findings.note(f"Nobody is under {youngest:g}. Check that the file covers every age.")
    return groups


def _note_heaps(variable: Variable, people: dict[Age, int], findings: Findings) -> None:
    before = sum(people.get(Age(age, age + 1), 0) for age in range(90, _LOWEST_CODE))
    for code in (98, 99):
        if (heap := people.get(Age(code, code + 1), 0)) > 5 + before:
            findings.note(
                f"{heap:,} people have {code} in “{variable.name}”, which may stand for “not "
                "known”. It was read as their age.",
                f"--read-as {code}=unknown",
            )
