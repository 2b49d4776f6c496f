"""Install the kit among Colab's packages with the manual's own line, and use it there.

Colab itself is not run. Its nearest relative is: the classic Notebook, with the same ipywidgets and the same kernel.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

import nbformat
from check_install import check_notebooks, require
from playwright.sync_api import Locator, Page, expect

import slrteach as slr

from support.browser import running_chromium
from support.server import running_jupyterlab
from support.sheet import Sheet
from support.solvers.tests import brown_forsythe

ROOT = Path(__file__).resolve().parent.parent
CELLS = [
    'import slrteach as slr\nfit = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")',
    "slr.explore.brown_forsythe(fit)",
    "slr.workbench()",
    'hw = slr.homework.start("tests", student="s1", course="c")\nhw.check("q3", 1.5)',
    'slr.practice("2.3", seed=7)',
    'slr.fit(slr.load("toluca"), "lot_size", "work_hours")',
]


def main() -> None:
    os.environ.pop("PYTHONPATH", None)  # It could put the checkout in place of what was installed.
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        python = install(scratch / "environment")
        # Nothing is beside them, as in Colab. Outputs are not compared, since older libraries word some differently.
        alone = scratch / "alone" / "notebooks"
        shutil.copytree(ROOT / "notebooks", alone, ignore=shutil.ignore_patterns(".*"))
        check_notebooks(python, alone, scratch, "--nbval-lax")
        check_in_browser(python, scratch)


def install(environment: Path) -> Path:
    venv.create(environment, with_pip=True, symlinks=True)
    python = environment / "bin" / "python"

    def pip(*arguments: str) -> set[str]:
        result = subprocess.run([python, "-m", "pip", *arguments], capture_output=True, text=True)
        require(result.returncode == 0, f"pip failed:\n{result.stdout}{result.stderr}")
        return set(result.stdout.splitlines())

    # Colab has these already, so the quickest installer will do.
    colabs = ["--only-binary", ":all:", "-r", str(ROOT / ".ci" / "colab.txt")]
    subprocess.run([sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", python, *colabs], check=True)
    before = pip("freeze")
    line = re.findall("^%pip (install .*)", (ROOT / "docs" / "install.md").read_text(encoding="utf-8"), re.MULTILINE)[0]
    pip(*line.replace("URL", ROOT.as_uri()).split())
    require(before <= pip("freeze"), "the line changed one of Colab's packages")
    return python


def check_in_browser(python: Path, scratch: Path) -> None:
    (scratch / "course").mkdir()
    cells = [*map(nbformat.v4.new_code_cell, CELLS)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), scratch / "course" / "a.ipynb")
    (scratch / "mine.csv").write_text("dose,gain\n1,2\n2,5\n3,6\n4,9\n", encoding="utf-8")
    with running_jupyterlab(scratch, python=python, classic=True) as server, running_chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 1800})
        # No widget is drawn if it is made while the page still asks the kernel for old ones, which it does twice.
        with page.expect_console_message(lambda message: "jupyter.widget.control" in message.text, timeout=180_000):
            page.goto(f"{server.url}notebooks/a.ipynb?token={server.token}")
        page.evaluate("new Promise(done => Jupyter.notebook.kernel.kernel_info(() => done()))")
        use(page, scratch / "mine.csv")


def use(page: Page, file: Path) -> None:
    page.evaluate("Jupyter.notebook.execute_all_cells()")
    _, explorer, bench, homework, practice, slip = page.locator(".code_cell .output").all()
    expect(explorer.get_by_role("status")).to_contain_text("13 low and 12 high")
    explorer.locator(".ui-slider-handle").first.press("PageUp")
    expect(explorer.get_by_role("status")).to_contain_text("20 low and 5 high")
    expect(explorer.locator("svg").first).to_be_visible()

    expect(bench.get_by_text("Advice", exact=True)).to_be_visible()
    for _ in range(2):  # The same file must be noticed again.
        with page.expect_file_chooser() as chooser:
            bench.get_by_role("button", name="Upload").click()
        chooser.value.set_files(file)
        expect(bench).to_contain_text("4 rows and 2 columns")
        expect(bench).to_contain_text("Choose X and Y")
        bench.get_by_label("Data", exact=True).select_option(label="example: bank")
        expect(bench.get_by_role("status").first).to_contain_text("new_accounts")

    expect(homework).to_contain_text("q3")
    expect(slip).to_contain_text('Type: slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")')
    use_practice(practice)
    saved = page.evaluate("Jupyter.notebook.toJSON().cells.map(c => c.outputs.flatMap(o => Object.keys(o.data ?? {})))")
    require("image/png" in saved[1] and "image/png" in saved[2], "the widgets are saved with no still picture")
    require("text/html" in saved[4], "a problem is saved without its text")


def use_practice(practice: Locator) -> None:
    answers = brown_forsythe(Sheet(slr.practice("2.3", seed=7).problem))
    expect(practice.get_by_role("radio")).to_have_count(2)
    expect(practice.get_by_role("radio", checked=True)).to_have_count(0)
    for sign, said in ((-1, "the groups swapped"), (1, "✓ Right.")):
        practice.get_by_role("textbox").fill(f"{sign * answers[0]:.3f}")
        practice.get_by_role("button", name="Check").click()
        expect(practice.get_by_role("status").first).to_contain_text(said)
        expect(practice.get_by_role("link", name="section 2.3")).to_have_count(int(sign < 0))
    practice.get_by_label(answers[1], exact=True).check()
    practice.get_by_role("textbox").press("Enter")
    expect(practice.get_by_role("status").last).to_contain_text("✓ Right.")
    practice.get_by_role("button", name="Another").click()
    expect(practice).to_contain_text("Problem 8.")


if __name__ == "__main__":
    main()
