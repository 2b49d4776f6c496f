"""Tables as Chromium lays them out in JupyterLab."""

BANK = 'import slrteach as slr\nbank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")'
# Where the whole part of each number in the last column ends.
DECIMAL_POINTS = """table => [...table.querySelectorAll('td:last-child')].map(cell => {
    const digits = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT).nextNode(), whole = new Range();
    whole.setStart(digits, 0);
    whole.setEnd(digits, digits.data.split('.')[0].length);
    return [digits.data, whole.getBoundingClientRect().right];
})"""


def test_decimal_points_line_up_in_the_working(open_notebook):
    notebook = open_notebook([BANK, "slr.lack_of_fit(bank).steps()"])
    notebook.run_all()
    numbers, places = zip(*notebook.output(1).locator("table").first.evaluate(DECIMAL_POINTS), strict=True)
    assert len({len(number.partition(".")[2]) for number in numbers}) > 1
    assert max(places) - min(places) < 1
