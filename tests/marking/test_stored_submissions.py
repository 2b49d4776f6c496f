"""The submission format is a promise. If a test here fails, mend the code, never the stored file."""

from pathlib import Path

STORED = Path(__file__).parent / "stored"


def test_a_submission_of_format_1_is_still_marked(marking):
    # Saved by JupyterLab. Its q3 is t(0.95; 18), its q8 is blank, and the rest are right.
    marking.hand_in("old.ipynb", (STORED / "format_1.ipynb.json").read_bytes())
    assert marking.run() == 0
    row = marking.rows()["old.ipynb"]
    assert (row["student"], row["assignment"], row["score"], row["out_of"]) == ("s1234567", "tests", "7", "9")
    assert [row[f"q{k}"] for k in range(1, 11)] == ["1", "1", "0", "1", "1", "1", "1", "", "1", "written"]
    assert "α for α/2" in marking.page()
