"""Teach and learn what comes after fitting a line."""

from slrteach.data.catalogue import datasets, load
from slrteach.errors import DataError, DataWarning

__all__ = ["DataError", "DataWarning", "datasets", "load"]
