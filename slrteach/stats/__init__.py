"""The statistics, one topic a module: numbers in, frozen results out.

Formulas on bare arrays work along the last axis, so one call handles one sample or ten thousand simulated ones.
"""
