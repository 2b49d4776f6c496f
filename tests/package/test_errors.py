"""Gathering warnings."""

import threading
import warnings

from slrteach.errors import gathered_warnings, warn


def test_another_threads_warning_is_not_swallowed():
    with warnings.catch_warnings(record=True) as shown, gathered_warnings() as gathered:
        warn("mine")
        other = threading.Thread(target=warn, args=["theirs"])
        other.start()
        other.join()
    assert (gathered, [str(warning.message) for warning in shown]) == (["mine"], ["theirs"])
