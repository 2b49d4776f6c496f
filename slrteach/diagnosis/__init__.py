"""Checks on a fitted line, and advice on what to do first: numbers and sentences, which `report` shows.

Each assumption has a module that judges it alone. `advice` weighs those judgements, and `findings` gathers it all.
"""
