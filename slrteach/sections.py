"""The sections of the course, to which diagnoses, homework and practice point."""

from slrteach.display.text import escape

_CHAPTERS = {
    "00_start": {
        "0.3": "The model", "0.4": "Least squares", "0.5": "The coefficient and ANOVA tables",
        "0.6": "Single intervals", "0.7": "Other questions for a line",
    },
    "01_residuals": {
        "1.1": "Look at the predictor first", "1.2": "Errors and residuals", "1.3": "Curvature",
        "1.4": "Unequal variance", "1.5": "Dependence", "1.6": "Outliers", "1.7": "Non-normality",
        "1.8": "An omitted predictor", "1.9": "Train your eye", "1.10": "Working a set problem",
    },
    "02_tests": {
        "2.1": "The correlation test", "2.2": "The Shapiro–Wilk test", "2.3": "The Brown–Forsythe test",
        "2.4": "The Breusch–Pagan test", "2.5": "The Durbin–Watson test", "2.6": "Do the tests keep their promises?",
        "2.7": "What a broken assumption costs", "2.8": "When you are given only part of the work",
    },
    "03_lack_of_fit": {
        "3.1": "Replicates", "3.2": "Two models", "3.3": "Pure error and lack of fit", "3.4": "The F test",
        "3.5": "More examples", "3.6": "Power", "3.7": "When the test misleads", "3.8": "Averaged data",
    },
    "04_box_cox": {
        "4.1": "Transforming X", "4.2": "Transforming Y", "4.3": "Logs for the films", "4.4": "The Box–Cox method",
        "4.5": "After the transformation",
        "4.6": "Other bases, grids and units",
    },
    "05_remedies": {
        "5.1": "Curves", "5.2": "Weighted least squares", "5.3": "Dependent errors", "5.4": "An omitted predictor",
        "5.5": "Outliers", "5.6": "Lowess", "5.7": "Keep the line, mend its standard error",
        "5.8": "Influence", "5.9": "Which remedy predicts best?",
    },
    "06_simultaneous_inference": {
        "6.1": "The Bonferroni inequality", "6.2": "Both coefficients", "6.3": "Several means",
        "6.4": "Several new observations", "6.5": "Choosing a multiplier",
        "6.6": "Do the families keep their promises?", "6.7": "Intervals after a remedy",
    },
    "07_further_topics": {
        "7.1": "Regression through the origin", "7.2": "Measurement error", "7.3": "Inverse prediction",
        "7.4": "Choosing the X levels",
    },
    "08_your_own_data": {"8.2": "Every check at once", "8.3": "What to mend first", "8.4": "When one point decides"},
}  # fmt: skip
# A section's number gives its notebook and its heading there.
SECTIONS = {
    number: (f"{chapter}.ipynb", f"{number} {title}")
    for chapter, titles in _CHAPTERS.items()
    for number, title in titles.items()
}


def reading(numbers: tuple[str, ...]) -> str:
    """'Read section 1.3 (Curvature).'"""
    if not numbers:
        return ""
    by_title: dict[str, list[str]] = {}
    for number in numbers:
        by_title.setdefault(SECTIONS[number][1].removeprefix(f"{number} "), []).append(number)
    named = " and ".join(f"{' and '.join(same)} ({title})" for title, same in by_title.items())
    return f"Read section{'s' if len(numbers) > 1 else ''} {named}."


def section_text(section: str) -> str:
    """A lecturer's own reference, such as "the notes of week 3", stays as it is."""
    return f"section {SECTIONS[section][1]}" if section in SECTIONS else section


def cell_id(section: str) -> str:
    return f"section-{section.replace('.', '-')}"


def section_html(section: str, folder: str = "../") -> str:
    """`folder` leads from the notebook that shows the link to the chapters."""
    if section not in SECTIONS:
        return escape(section)
    # By the cell's id, since JupyterLab does not find a heading that has a dash in it.
    address = f"{folder}{SECTIONS[section][0]}#cell-id={cell_id(section)}"
    return f'<a href="{address}">{escape(section_text(section))}</a>'
