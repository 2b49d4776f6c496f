"""One module for each `slrteach` command; `slrteach.cli` finds them by itself.

A module's docstring is its help. It defines `add_arguments(parser)` and `run(arguments) -> int`, and imports
heavy libraries inside `run`. It reports bad input by raising `DataError` or `OSError`.

A command that hands arguments on to another program also defines `split_arguments(words)`, which returns its
own words and the rest; `run` finds the rest in `arguments.passed_on`.
"""
