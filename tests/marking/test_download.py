"""A zip is read within its limits, and nothing in it is written anywhere."""

import io
import zipfile

import pytest

from slrteach.marking import download

from support.filling_in import answered
from support.platforms import zip_of


def test_no_name_in_a_zip_leads_out_of_the_outputs(marking, tmp_path):
    names = [
        "../up.ipynb",
        f"{tmp_path}/absolute.ipynb",
        "..\\..\\back.ipynb",
        "../.._1_2_a.ipynb",
        f"{'x' * 300}_3_4_a",
    ]
    ids = ["../s1", "/s2", "c:\\s3", "s4", "s5"]
    files = {name: answered(student) for name, student in zip(names, ids, strict=True)}
    marking.folder = marking.beside("class.zip", zip_of(files))
    assert marking.run("--feedback", tmp_path / "deep" / "feedback") == 0
    assert sorted(marking.students()) == sorted(ids)
    written = [path.parent.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()]
    assert sorted(written) == ["."] * 3 + ["deep/feedback"] * 5
    assert not (tmp_path.parent / "up.ipynb").exists()


@pytest.mark.parametrize(("limit", "value"), [("MOST_ENTRIES", 2), ("MOST_UNPACKED", 100_000)])
def test_a_zip_over_a_limit_is_refused_but_a_students_own_stops_no_one(marking, monkeypatch, capsys, limit, value):
    monkeypatch.setattr(download, limit, value)
    large = {"a.ipynb": b" " * 60_000, "b.ipynb": b" " * 60_000}
    marking.folder = marking.beside("class.zip", zip_of(large | {"good.ipynb": answered("s1")}))
    assert marking.run() == 1
    assert "unzip it yourself" in capsys.readouterr().err
    marking.folder.write_bytes(zip_of({"big.zip": zip_of(large), "good.ipynb": answered("s1")}))
    assert marking.run() == 0
    assert (list(marking.rows()), list(marking.reasons())) == (["good.ipynb"], ["big.zip"])


def test_a_member_that_cannot_be_read_is_listed_and_stops_nothing(marking):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("Zoe_.ipynb", answered("s1"))
        archive.writestr("damaged.ipynb", answered("s2"))
        archive.writestr("packed.ipynb", answered("s3"), zipfile.ZIP_BZIP2)
        archive.writestr("deep.zip", zip_of({"deeper.zip": zip_of({"a.ipynb": answered("s4")})}))
    # The first name becomes UTF-8 with no flag to say so, as macOS writes it.
    content = buffer.getvalue().replace(b"Zoe_", "Zoë".encode()).replace(b'"s2"', b'"s9"')
    marking.folder = marking.beside("class.zip", content)
    assert marking.run() == 0
    assert list(marking.rows()) == ["Zoë.ipynb"]
    assert [reason[:13] for reason in marking.reasons().values()] == ["It is damaged", "It is an arch", "It has a pass"]


def test_the_feedback_may_be_kept_among_the_submissions(marking):
    marking.hand_in("a.ipynb", answered("s1"))
    for _ in range(2):
        assert marking.run("--feedback", marking.folder, "--force") == 0
    assert marking.reasons() == {}
