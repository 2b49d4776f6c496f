"""A fixed random sample of a large data set: enough to see a shape or to choose between remedies, and quick."""

import numpy as np

from slrteach.stats.fit import Fit, fit_to_rows

SAMPLE_SIZE = 5000


def sample_of(fit: Fit) -> Fit:
    if fit.n <= SAMPLE_SIZE:
        return fit
    # Shuffling would take time in proportion to n, so above this size rows are drawn with replacement.
    drawn = np.random.RandomState(0).choice(fit.n, SAMPLE_SIZE, replace=fit.n > 10 * SAMPLE_SIZE)
    keep = np.zeros(fit.n, dtype=bool)
    keep[[*drawn, fit.x.argmin(), fit.x.argmax()]] = True
    return fit_to_rows(fit, keep)
