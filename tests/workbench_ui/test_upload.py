"""Upload, choose, apply the advice and save in real JupyterLab."""

import pytest
from playwright.sync_api import expect

import slrteach as slr

BENCH = "slr.workbench()"
X_NAME, Y_NAME = "<b>x</b>", "cost$per$a_b%"


# Some versions of plain JupyterLab run widget callbacks on another thread.
@pytest.mark.parametrize("plain", [False, True], ids=["slrteach lab", "jupyter lab"])
def test_from_upload_to_report(open_notebook, request, tmp_path, plain):
    films = slr.load("bollywood").rename(columns={"budget": X_NAME, "gross": Y_NAME})
    films.to_csv(tmp_path / "my films.csv", index=False, sep=";", decimal=",", encoding="utf-16")
    notebook = open_notebook(["import slrteach as slr", BENCH], plain=plain)
    notebook.run_all()
    bench = notebook.output(BENCH)
    status, picture = bench.get_by_role("status").first, bench.locator("img")
    expect(picture).to_be_visible()

    with notebook.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "my films.csv")
    expect(bench.get_by_text("55 rows and 3 columns")).to_be_visible()
    expect(bench.locator("th", has_text=X_NAME)).to_be_visible()
    for label, option in {"X": X_NAME, "Y": Y_NAME, "Remedy": "Cochrane–Orcutt"}.items():
        bench.get_by_label(label, exact=True).select_option(option)
    expect(bench).to_contain_text("needs the time order")
    expect(bench.get_by_label("Remedy", exact=True)).to_have_value("none")
    bench.get_by_role("button", name="Apply this advice").click()
    expect(bench.get_by_label("Y scale", exact=True)).to_have_value("ln(Y)")
    expect(status).to_contain_text(f"ln({Y_NAME}) = -1.9038 + 1.4645 × ln({X_NAME})")  # as in the course notes
    expect(picture).to_be_visible()
    assert f"ln({X_NAME})" in picture.get_attribute("alt")

    bench.get_by_role("tab", name="Code").click()
    expect(bench.locator("pre")).to_contain_text(f'slr.fit(table, x="{X_NAME}", y="{Y_NAME}")')
    bench.get_by_role("tab", name="Save").click()
    for said in ("Saved my films report.html", "already exists"):
        bench.get_by_role("button", name="Save report").click()
        expect(bench).to_contain_text(said)
    folder = request.getfixturevalue("plain_lab" if plain else "lab").folder
    assert "1.4645" in (folder / "notebooks" / "my films report.html").read_text(encoding="utf-8")
    assert notebook.errors() == []


def test_slrteach_lab_lifts_jupyters_10_mb_limit(open_notebook, tmp_path):
    rows = "".join(f"{k},{2 * k + k % 7},{'padding' * 100}\n" for k in range(20_000))
    (tmp_path / "large.csv").write_text(f"x,y,note\n{rows}", encoding="utf-8")
    notebook = open_notebook(["import slrteach as slr", BENCH])
    notebook.run_all()
    bench = notebook.output(BENCH)
    with notebook.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "large.csv")
    expect(bench.get_by_text("20,000 rows and 3 columns")).to_be_visible()
