import csv

import numpy as np
import pytest

from tfrdesk.core.places import atlas
from tfrdesk.core.places.borders import shared_borders
from tfrdesk.core.places.boundaries import built_in
from tfrdesk.core.places.layout import layout_of
from tfrdesk.core.places.matching import Area
from tfrdesk.core.places.projection import flattened

EARTH = 6371.0


def areas_of(text):
    return tuple(Area(*part.partition("=")[::2]) for part in text.split(";"))


def codes_found(areas):
    found = atlas.find(areas)
    ids = (found.atlas.shapes[at].keys["id"] if at is not None else "-" for at in found.places)
    return " ".join(ids)


def size_of(outline):
    x, y = outline.T
    return abs(np.nansum(x[:-1] * y[1:] - x[1:] * y[:-1])) / 2 * EARTH**2


@pytest.mark.parametrize(
    ("areas", "codes"),
    [
        ("1001=Autauga County;0500000US13001=Appling County, Georgia", "01001 13001"),
        (
            "46113=Shannon County;2270=Wade Hampton Census Area;51515=Bedford city",
            "46102 02158 51515",
        ),
        ("09110=Capitol Planning Region;02063=Chugach Census Area", "09110 02063"),
        ("35013=DoÃ±a Ana;29189=Saint Louis County, MO;22059=La Salle Parish", "35013 29189 22059"),
        ("13001=Appling;13003=Atkinson;13005=Baker", "13001 13003 -"),
        ("13001=Appling;13003=Atkinson;13021=Bibb County, AL", "13001 13003 -"),
        ("=Bibb, GA;=Bibb County, Alabama;=Bibb;=Cook (IL)", "13021 01007 - 17031"),
        (
            "=Baltimore city, MD;=Baltimore County, MD;=Baltimore, MD;=James City County, VA",
            "24510 24005 - 51095",
        ),
        ("10001;10003;10005", "10001 10003 10005"),
        ("13=Georgia;1=Alabama", "13 01"),
        ("=Georgia;=Alabama;=Texas", "13 01 48"),
        ("=Georgia;=Armenia;=Azerbaijan", "GEO ARM AZE"),
        ("GE=Georgia", "GEO"),
        ("AUT=AUT;BLR=BLR;CHE=CHE;GBR_SCO=GBR_SCO", "AUT BLR CHE -"),
        ("DEU=Allemagne;FRA=France;ESP=Espagne", "DEU FRA ESP"),
        ("GM=Germany;SP=Spain;SW=Sweden", "DEU ESP SWE"),
        ("404=Kenya;4=Afghanistan;583=Micronesia (Fed. States of);954=Micronesia", "KEN AFG FSM -"),
    ],
)
def test_areas_find_their_own_outline(areas, codes):
    assert codes_found(areas_of(areas)) == codes


@pytest.mark.parametrize(
    "areas",
    [
        "01001=Flensburg;01003=Lübeck;01051=Dithmarschen;01053=Herzogtum Lauenburg",
        "01001=Aguascalientes;01003=Calvillo;01005=Jesús María",
        "01001;01003;01005",
        ";".join(f"13{n:03}" for n in range(1, 85)),  # The municipios of Hidalgo.
        ";".join(f"{n:02}" for n in range(1, 33)),
        ";".join(f"{n}=Area {n}" for n in range(1, 300)),
        ";".join(f"{n:03}" for n in range(1, 200, 2)),
        "BW;BY;BE;BB;HB;HH;HE;MV;NI;NW;RP;SL;SN;ST;SH;TH",
        "AC;AL;AP;AM;BA;CE;DF;ES;GO;MA;MT;MS;MG;PA;PB;PR;PE;PI;RJ;RN;RS;RO;RR;SC;SP;SE;TO",
        "AL=Alagoas;MA=Maranhão;PA=Pará;SC=Santa Catarina",
        "=Luxembourg;=Namur;=Liège",
        "=Georgia",
        "=Appling;=Atkinson;=Bacon",
    ],
)
def test_other_places_with_the_same_codes_or_names_get_no_map(areas):
    assert atlas.find(areas_of(areas)) is None


@pytest.mark.parametrize("source", [atlas.COUNTIES, atlas.STATES, atlas.COUNTRIES])
def test_every_outline_is_found_by_its_code_with_or_without_its_name(source):
    assert all(shape.rings for shape in source.shapes)
    for has_name in (True, False):
        areas = [Area(it.keys["id"], it.keys["name"] * has_name) for it in source.shapes]
        assert atlas.find(areas) == (source, list(range(len(areas))))


def test_the_census_of_2010_has_an_outline_for_every_county(outside):
    with (outside / "counts" / "USCENSUS-county2010.csv").open(encoding="latin-1") as file:
        areas = tuple(Area(row["KEY"], row["County"]) for row in csv.DictReader(file))
    layout = layout_of(areas, None)
    assert (len(areas), len(layout.others)) == (3221, 0)
    assert all(outline is not None for outline in layout.outlines)


@pytest.mark.parametrize(("area", "others"), [("09003=Hartford", 7), ("09110=Capitol", 8)])
def test_connecticut_is_drawn_as_the_data_divide_it(area, others):
    assert len(layout_of(areas_of(area), None).others) == others


def test_two_populations_of_one_place_are_both_left_off():
    layout = layout_of(areas_of("13001=Appling;13001=Appling County;13003=Atkinson"), None)
    assert [outline is None for outline in layout.outlines] == [True, True, False]


@pytest.mark.parametrize(
    ("area", "widest"), [("FJI=Fiji", 1000), ("02016=Aleutians West", 1600), ("RUS=Russia", 8500)]
)
def test_a_place_on_both_sides_of_the_antimeridian_stays_together(area, widest):
    (outline,) = layout_of(areas_of(area), None).outlines
    assert EARTH * (np.nanmax(outline[:, 0]) - np.nanmin(outline[:, 0])) < widest


@pytest.mark.parametrize("others", [[], [(-120, 0), (0, -60), (60, 0)]])
def test_both_projections_keep_areas_true(others):
    def square(west, south):
        side = np.linspace(0, 10, 50)
        east = west + np.concatenate([side, side * 0 + 10, side[::-1], side * 0])
        north = south + np.concatenate([side * 0, side, side * 0 + 10, side[::-1]])
        return np.column_stack([(east + 180) % 360 - 180, north])

    corners = [(175, 60), (150, 10), *others]
    flat = flattened([[square(*corner)] for corner in corners])
    for (_, south), (ring,) in zip(corners, flat, strict=True):
        on_the_globe = np.radians(10) * np.diff(np.sin(np.radians([south, south + 10])))[0]
        assert size_of(ring) == pytest.approx(on_the_globe * EARTH**2, rel=1e-4)


def test_the_built_in_outlines_tell_neighbours():
    areas = areas_of("13059=Clarke;13157=Jackson;13001=Appling")
    assert shared_borders(built_in(areas)) == {(0, 1)}
    assert built_in(areas_of("1=A;2=B")) is None
