import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from heatcost.io.text import decode_text
from heatcost.messages import InputError

WORDS = ["Wärme", "€", "m²", "°C", "Genève", "año", "Ø", "±", "–", "’", "\u00a0", "size", "12,5"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@given(st.lists(st.sampled_from(WORDS), max_size=8).map(";".join))
@example("°C\t±")
@example("title: Wärme\nencoding: cp1252\n")
def test_text_full_of_signs_keeps_them(encoding, text):
    assert decode_text(text.encode(encoding), "file") == text


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8-sig", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_stated_encoding_holds(encoding):
    assert decode_text("Łódź;1 Kč".encode(encoding), "file", encoding) == "Łódź;1 Kč"


@pytest.mark.parametrize(
    ("content", "stated"),
    [("size".encode("utf-16-le"), None), (b"\x81\xff", None), ("ä".encode("cp1252"), "utf-8")],
)
def test_bytes_in_another_encoding_are_refused(content, stated):
    with pytest.raises(InputError, match=r"a.csv: this is not text in .*state its `encoding`"):
        decode_text(content, "a.csv", stated)
