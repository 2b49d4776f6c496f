"""Checks on a fitted line, and advice on what to do first: numbers and sentences, which `report` shows.

Each assumption has a module that judges it alone. The `rival_` modules each fit other explanations of the data,
`advice` compares them on the scale in `explanation`, `remedies` has the words, and `findings` gathers it all.
"""
