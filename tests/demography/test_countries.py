import numpy as np
import pandas as pd
import pytest

from tfrdesk.core.errors import InputError
from tfrdesk.demography import countries
from tfrdesk.demography.countries import find_country, national_figures


@pytest.mark.parametrize(
    ("code", "texts"),
    [
        ("KEN", ["KE", "ken", " Kenya "]),
        ("NAM", ["NA", "Namibia"]),
        ("KOR", ["South Korea", "Republic of Korea", "Korea, Rep."]),
        ("CIV", ["Cote d’Ivoire", "Ivory Coast"]),
        ("GBR", ["UK", "GB", "The United Kingdom", "GBRTENW"]),
        ("LCA", ["St. Lucia"]),
        ("NER", ["Niger"]),
    ],
)
def test_a_country_is_found_by_its_codes_and_names(code, texts):
    assert {find_country(text).code for text in texts} == {code}


def test_an_unknown_country_gets_a_suggestion():
    assert find_country("") is find_country("the") is None
    with pytest.raises(InputError, match="Did you mean Kenya"):
        countries.require_country("Kenia")


def test_every_country_has_figures_under_a_name_of_its_own():
    assert len(countries.all_countries()) == 236
    for country in countries.all_countries():
        assert find_country(country.name) == find_country(country.code) == country
        for year in (1900, 1987.5, 2100):
            figures = national_figures(country.code, year)
            assert figures.fertility_shares.sum() == pytest.approx(1)
            assert 0.0005 < figures.q5 < 0.6


def test_the_patterns_are_of_the_five_years_before_by_the_uns_earlier_revision(outside):
    table = pd.read_csv(outside / "rates" / "wpp2019_asfr_countries_1950_2020_derived.csv")
    rates = table[table.period == "2005-2010"].set_index("country_code").filter(like="asfr")
    shares = rates.div(rates.sum(axis=1), axis=0)
    known = [it for it in countries.all_countries() if it.number in shares.index]

    def gap(year):
        ours = [national_figures(it.code, year).fertility_shares for it in known]
        return np.median(abs(ours - shares.loc[[it.number for it in known]].to_numpy()))

    assert len(known) > 190
    assert gap(2010) < min(gap(2008), gap(2012), 0.005)
