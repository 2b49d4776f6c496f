"""A solver for each kind of problem, under the kind's name. It takes a `Sheet`, and returns the answers in order.

They use the formulas of Kutner, Nachtsheim, Neter and Li, Applied Linear Statistical Models (5th ed.), with numpy and
scipy, and import nothing from slrteach.
"""
