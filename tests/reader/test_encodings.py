import unicodedata

import pytest

import slrteach as slr

TEXT = "Größe;année\n1;2\n3;4\n"
TABLE = {"Größe": [1, 3], "année": [2, 4]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_guess(columns, encoding):
    assert columns(TEXT.encode(encoding)) == TABLE


def test_accents_stored_apart_from_their_letters(columns):
    assert columns(unicodedata.normalize("NFD", TEXT)) == TABLE


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Größe", "année"]),
        ("cp1252", ["µg/m³", "°C"]),
        ("cp1252", ["“net”", "€"]),
        ("cp1251", ["Москва", "Год"]),
        ("cp1253", ["ηλικία", "τιμή"]),
        ("cp932", ["身長", "体重"]),
        ("cp949", ["연도", "매출"]),
        ("gb18030", ["温度", "产量"]),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(read, encoding, names):
    with pytest.warns(slr.DataWarning, match=f"read as {encoding}.*encoding="):
        assert list(read((";".join(names) + "\n1;2\n").encode(encoding))) == names


def test_one_stray_byte_does_not_spoil_the_other_letters(columns):
    with pytest.warns(slr.DataWarning, match="UTF-8 with a few"):
        assert columns(TEXT.encode().replace("é".encode(), b"\xe9")) == TABLE


def test_encoding_settles_the_code_page(read):
    assert list(read("długość;wiek\n1;2\n".encode("cp1250"), encoding="cp1250")) == ["długość", "wiek"]


def test_a_wrong_encoding_is_refused(read):
    with pytest.raises(slr.DataError, match=r"not valid utf-8.*encoding="):
        read(TEXT.encode("cp1252"), encoding="utf-8")
