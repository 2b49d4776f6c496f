"""The sections of the course that a diagnosis points to."""

TITLES = {
    "1.1": "Look at the predictor first",
    "1.3": "Curvature",
    "1.4": "Unequal variance",
    "1.5": "Dependence",
    "1.6": "Outliers",
    "1.7": "Non-normality",
    "1.8": "An omitted predictor",
    "2.1": "The correlation test",
    "2.3": "The Brown–Forsythe test",
    "2.5": "The Durbin–Watson test",
    "2.6": "Do the tests keep their promises?",
    "3.4": "The F test",
    "4.1": "Transforming X",
    "4.2": "Transforming Y",
    "4.4": "The Box–Cox method",
    "4.5": "After the transformation",
    "5.1": "Curves",
    "5.2": "Weighted least squares",
    "5.3": "Dependent errors",
    "5.5": "Outliers",
    "5.6": "Lowess",
    "7.1": "Regression through the origin",
}


def reading(numbers: tuple[str, ...]) -> str:
    """'Read section 1.3 (Curvature).'"""
    if not numbers:
        return ""
    by_title: dict[str, list[str]] = {}
    for number in numbers:
        by_title.setdefault(TITLES[number], []).append(number)
    named = " and ".join(f"{' and '.join(same)} ({title})" for title, same in by_title.items())
    return f"Read section{'s' if len(numbers) > 1 else ''} {named}."
