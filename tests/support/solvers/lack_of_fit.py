"""Chapter 3."""

import re

import numpy as np

from support.sheet import above


def numbers(text):
    return [float(one) for one in re.findall(r"\d+(?:\.\d+)?", str(text))]


def f_ratio(sse, sspe, n, c):
    return ((sse - sspe) / (c - 2)) / (sspe / (n - c))


def plan_with_replicates(sheet):
    """Kutner section 3.7: the test needs c > 2 and n > c, counting separate trials."""
    plans = {name: numbers(x) for name, x in re.findall(r"Plan (.): .* at X = (.*), each", sheet.text)}
    ((name, x),) = [(name, x) for name, x in plans.items() if 2 < len(set(x)) < len(x)]
    return [f"plan {name}", len(x) - len(set(x)), len(set(x)) - 2]


def split_the_error(sheet):
    """Kutner (3.16) and (3.24). The fitted values must be those of least squares."""
    (table,) = sheet.tables
    groups = [np.array(numbers(values)) for values in table["values of Y"]]
    counts, y = [len(group) for group in groups], np.concatenate(groups)
    line = np.polyfit(np.repeat(table.index, counts), y, 1)
    assert np.allclose(np.polyval(line, table.index), table["Ŷ"], rtol=0, atol=0.0501)
    sspe = sum(len(group) * group.var() for group in groups)
    return [sspe, np.sum((y - np.repeat(table["Ŷ"].to_numpy(), counts)) ** 2) - sspe]


def f_test_of_shape(sheet):
    """Kutner (3.25) and (3.26)."""
    n, c = sheet.number("a line to #"), sheet.number("each of # values")
    f = f_ratio(sheet.number("squares of #"), sheet.number("X leaves #"), n, c)
    assert sheet.number(r"F\(#;") == 1 - sheet.number("α = #")
    critical = sheet.tables[0].loc[n - c, c - 2]
    return [f, critical, "reject" if above(f, critical) else "do not reject"]


def slip_in_a_shape_test(sheet):
    """Kutner (3.25) and (3.26), with each line held against the lines before it."""
    counts = sheet.tables[0].iloc[:, 0]
    sse, sspe = sheet.number("SSE = #"), sheet.number("SSPE = #")
    lines = re.findall(r"Line \d\. (.*)", sheet.text)
    (n, c), lack, pure, ratio, (area, df1, df2, critical) = map(numbers, lines[:5])
    is_sound = [
        (n, c) == (counts.sum(), len(counts)),
        lack[:3] == [sse, sspe, c - 2],
        pure[:2] == [sspe, n - c],
        ratio[:-1] == [lack[-1], pure[-1]],
        (area, df1, df2) == (0.95, lack[2], pure[1]),
        above(ratio[-1], critical) == ("do not" not in lines[5]),
    ]
    (faulty,) = [f"line {k}" for k, sound in enumerate(is_sound, start=1) if not sound] or ["no slip"]
    return [faulty, f_ratio(sse, sspe, counts.sum(), len(counts))]


def honest_shape_conclusion(sheet):
    """Kutner section 3.7: the test assumes true replicates and constant variance, and sees only the levels used."""
    tried = numbers(" ".join(re.findall(r"each of X = ([\d, ]+ and \d+)", sheet.text)))
    is_sound = "measured once" in sheet.text and "same spread" in sheet.text
    if not above(sheet.number("p [=<] #"), 0.05):
        return [sheet.option(0, "wrong shape" if is_sound else "cannot be trusted")]
    assert is_sound
    return [sheet.option(0, "covers" if sheet.number("use it at X = #") in tried else "blind")]
