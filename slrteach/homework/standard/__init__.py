"""The course's standard calculations as questions, each with its key, its slips, its hint and its working.

They take plain numbers. The homework gives them a student's exact figures, and a practice problem the rounded ones that
it shows. Each adds its own wording with `asked`.
"""
