import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tfrdesk.core.age import Age
from tfrdesk.importing.records.records import summed
from tfrdesk.importing.words import ages
from tfrdesk.importing.words.labels import Sex, read_label, read_labels

SPELLINGS = {
    "0-4": "0-4|00–04|0 to 4 years|Under 5 years|<5|Y_LT5|Aged 4 years and under|De 0 a 4 años|"
    "Menores de cinco años|0 a 4 anos|Moins de 5 ans|unter 5 Jahre|[0,5)|≤4|Até 4 anos|age_0_4",
    "15-19": "15 - 19|Y15T19|15 à 19 ans|15 bis unter 20 Jahre|15 to under 20|15 à moins de 20 ans|"
    "15 bis 19|[15;20[|15-19 (1)|15 - <20|Females 15-19, 2020",
    "18-19": "18 and 19 years|18 y 19 años|18 e 19 anos",
    "0": "< 1 year|Under 1|Menos de 1 ano|Menores de un año|Moins d'un an|unter 1 Jahr|0 years|0.0",
    "21": "21|21 years|21 años|21 anos|21 ans|21-Jährige|Age 21|Y21|021",
    "85+": "85+|85 years and over|85 y más años|85 anos ou mais|85 ans et plus|85 Jahre und älter|"
    "Y_GE85|≥85|85plus|85-|85 and above",
    "None": "Total|All ages|Median age|3 meses|Menos de 1 mês|Under 28 days|2020|2,749|District 5",
}


@pytest.mark.parametrize(
    ("text", "age"), [(text, age) for age, texts in SPELLINGS.items() for text in texts.split("|")]
)
def test_spellings_of_ages(text, age):
    spelling = read_label(text).age
    assert str(spelling and spelling.age) == age


@pytest.mark.parametrize(
    ("labels", "meant"),
    [
        ("0 1 5 10 15 85", "0 1-4 5-9 10-14 15-19 85+"),
        ("0 1 2 3 4 15 16", "0 1 2 3 4 15 16"),
        ("0 15 20 25", "0-4 15-19 20-24 25-29"),
        ("0-5 5-10 45-50", "0-4 5-9 45-49"),
        ("0-1 1-4 5-9", "0 1-4 5-9"),
        ("0 5-9 10-14", "0 5-9 10-14"),
        ("W0004 W1517 W20 W2024 W2529", "0-4 15-17 20 20-24 25-29"),
    ],
)
def test_ages_are_read_as_a_set(labels, meant):
    spellings = [label.age for label in read_labels(labels.split())]
    assert " ".join(map(str, ages.settle(spellings, ages.are_group_starts(spellings)))) == meant


@pytest.mark.parametrize(
    "pair",
    [
        "M F",
        "H M",
        "H F",
        "M W",
        "Men Women",
        "Hombres Mujeres",
        "Homens Mulheres",
        "Hommes Femmes",
        "männlich weiblich",
        "Masculino Feminino",
        "Niños Niñas",
        "POPMALE POPFEMALE",
        "popM popF",
        "Man Woman",
    ],
)
def test_spellings_of_sexes(pair):
    assert [label.sex for label in read_labels(pair.split())] == [Sex.MALE, Sex.FEMALE]


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(1, 6)), unique=True), st.randoms())
def test_however_groups_overlap_nobody_is_counted_twice(spans, random):
    by_year = [random.randrange(1000) for _ in range(16)]
    groups = list({Age(a, a + 1) for a in range(16)} | {Age(a, a + n) for a, n in spans})
    matrix = np.array([[sum(by_year[start:end]) for start, end in groups]], float)
    assert summed(groups, matrix, Age(3, 8)) == sum(by_year[3:8])
