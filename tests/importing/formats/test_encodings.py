import pytest

from tfrdesk.importing.formats import encodings

JAPANESE = [
    "地域,年齢,男,女\n山川市,0〜4歳",
    "年齢,男,女",
    "男,女",
    "age,sex\nさいたま",
    "横浜,札幌,那覇",
]
TEXTS = {
    "cp932": [text.replace("〜", "～") for text in JAPANESE] + ["年齢,男,女\nﾎｯｶｲﾄﾞｳ,ｻｯﾎﾟﾛｼ"],
    "euc_jp": ["地域,年齢,男,女\n山川市,4歳", "年齢,総数,さいたま市"],
    "gbk": [
        "地区,年龄,男,女\n北京市,0-4岁",
        "年龄,男,女",
        "男,女",
        "area\n上海,浙江,重庆",
        "4岁,女",
    ],
    "big5": ["區域別,年齡,男,女\n臺北市,0-4歲", "年齡,男,女", "男,女", "area\n高雄,新竹,花蓮"],
    "euc_kr": [
        "행정구역,연령,남자,여자\n서울특별시,0-4세",
        "연령,남,여",
        "남,여",
        "area\n부산,대구",
    ],
    "cp1251": ["Область,Возраст,Мужчины,Женщины", "Новосибирская область", "ГОРОДА,СЕЛО,ЖЕНЩИН"],
    "cp1252": [
        "Åland,Ängelholm,Örebro",
        "Población,Año",
        "Conceição",
        "0 år,1 år",
        "Côte d’Ivoire",
    ],
}


@pytest.mark.parametrize(
    ("encoding", "words"), [(name, words) for name in TEXTS for words in TEXTS[name]]
)
def test_even_a_few_words_are_read_rightly(encoding, words):
    text = f"{words}\n2020,510,490\n"
    content = text.encode(encoding)
    assert content.decode(encodings.detect(content)) == text


def test_a_damaged_byte_in_japanese_utf_8_is_reported_at_its_line(read):
    content = "地域,年齢,男,女\n山川市,0歳,5,6\n".encode() + b"\xff,1,2,3\n"
    assert "Line 3 isn't valid utf-8" in str(read(content).problem)
