"""Random files with titles, units, numbers for names, stray fields and second tables."""

WORDS = ["depth", "height", "mass", "rain", "sun", "cost", "speed", "gain"]
NUMERIC_NAMES = [[1990, 2000, 2010, 2020], [2018, 2019, 2020, 2021], [260, 280, 340, 450], [10, 20, 30, 40]]
LABELS = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Maple", "Oak", "Pine", "Rowan", "Yew"]
UNITS = ["kg", "mm", "degC", "hours", "(m)", "%", "days"]
PROSE = [
    "Hill station",
    "Height 120 metres, latitude 51.2",
    "Readings were taken by hand.",
    "Table 3",
    "Made 2024-03-04; checked twice",
    "A gap is shown by three dashes in a row.",
    "Results",
    "",
]


def random_rows(rng, width, labelled):
    size = rng.randint(5, len(LABELS))
    columns = [rng.sample(LABELS, size)] if labelled else []
    for _ in range(width):
        places, top = rng.choice([0, 1, 2]), rng.choice([90, 900, 2100])
        columns.append([f"{rng.uniform(top / 2, top):.{places}f}" for _ in range(size)])
    return [list(row) for row in zip(*columns, strict=True)]


def random_file(rng):
    """The text, the names and rows of its table, and the lines that could raise a doubt."""
    width, labelled, sep = rng.randint(2, 4), rng.random() < 0.5, rng.choice([",", ";", "\t", " ", "padded"])
    numeric = rng.random() < 0.3
    names = ["site"] * labelled + list(
        map(str, rng.choice(NUMERIC_NAMES)[:width] if numeric else rng.sample(WORDS, width))
    )
    rows = random_rows(rng, width, labelled)

    def line(cells):
        return "".join(cell.rjust(9) for cell in cells) if sep == "padded" else sep.join(cells)

    lines = rng.sample(PROSE, rng.choice([0, 0, 1, 2, 6]))
    doubts = {*range(1, len(lines) + 2)} if lines or numeric else set()
    lines.append(line(names))
    if rng.random() < 0.3:
        lines.append(line([""] * labelled + rng.choices(UNITS, k=width)))
        doubts.add(len(lines))
    stray = rng.choice([[], [], [], [], [rng.randrange(len(rows))], range(len(rows))])
    for position, row in enumerate(rows):
        lines.append(line(row + [str(rng.randint(1, 99))] * (position in stray)))
        doubts |= {len(lines), len(lines) - 1} if position in stray else set()
    if rng.random() < 0.3:
        other_width = rng.choice([width, width, width + 1])
        other = (
            names
            if other_width == width and rng.random() < 0.5
            else ["site"] * labelled + rng.sample(WORDS, other_width)
        )
        between = [*rng.choice([[""], ["", "Yearly figures"], ["Second trial"], ["", "Table 2", ""]]), line(other)]
        doubts |= {*range(len(lines) + 1, len(lines) + len(between) + 1)}
        lines += between + [line(row) for row in random_rows(rng, other_width, labelled)]
    return "\n".join(lines) + "\n", names, rows, doubts
