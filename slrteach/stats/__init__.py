"""The statistics, a module for each of the textbook's topics: numbers in, frozen results out.

A topic's formulas come first. Then come the function that users call, its result, and last its guards.
What the topics share is in `plumbing`, which a student need not read.

Formulas on bare arrays work along the last axis, so one call handles one sample or ten thousand simulated ones.
"""
