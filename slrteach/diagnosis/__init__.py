"""Every check on a fitted line in one overview, with advice on what to do first.

Each assumption has a module that judges it alone. `advice` weighs those judgements against each other.
"""

from slrteach.diagnosis.overview import Diagnosis, diagnose

__all__ = ["Diagnosis", "diagnose"]
