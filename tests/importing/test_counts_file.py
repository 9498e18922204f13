import pytest

from tests.support import HEADER
from tfrdesk.errors import InputError
from tfrdesk.importing.counts_file import read_counts

PLAIN = f"{HEADER}\n007,Niterói,2020,1306,563,453,522,543,619,566,650,0.0105\n"
ROW = ("007", "Niterói", "2020", "1306", "563", "453", "522", "543", "619", "566", "650", "0.0105")


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "counts.csv").write_bytes(text.encode(encoding))
    return read_counts(tmp_path / "counts.csv")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n\r\n"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace("1306", '"1,306"'),
        PLAIN.replace(",", ";").replace("0.0105", "0,0105").replace("1306", "1.306"),
        "A title\n" + PLAIN.replace(HEADER, HEADER.upper()),
    ],
)
def test_ordinary_variants_read_alike(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding).sheet.rows == ((*ROW, "", "", ""),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        (PLAIN.replace("women_20_24", "men"), "lacks these columns: women_20_24"),
        (PLAIN.replace("1306", "1,306"), "Line 2 has 13 cells"),
        (PLAIN.replace("0.0105", "").replace("1306", "1.306"), "Line 2.*thousands or a decimal"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
