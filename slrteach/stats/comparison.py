"""Which model predicts best? Leave out each row in turn, predict its Y from the rest, and compare the misses."""

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.progress import with_progress
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import listed, number, tex
from slrteach.errors import DataError, if_possible
from slrteach.stats.fit import fit_to_rows
from slrteach.stats.linear_model import FULL_LEVERAGE, deleted_residuals
from slrteach.stats.plumbing.arrays import LARGEST_VALUE, Floats, read_only, sum_of_squares
from slrteach.stats.plumbing.guards import DIAGNOSE, check_regression, refusal
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.new_rows import as_code
from slrteach.stats.regression import LeastSquares, Regression

MOST_REFITS = 2000


def left_out_predictions(model: Regression) -> Floats:
    """Each row's Y as the other rows predict it, on the model's scale. Least squares needs no refitting for this."""
    if not isinstance(model, LeastSquares):
        assert isinstance(model, Model)
        return _by_refitting(model)
    if (alone := (h := model.solution.leverages) >= FULL_LEVERAGE).any():
        why = (
            f"'{model.name}' cannot predict {model.rows.describe(alone)} from the other rows: one of its coefficients "
            "rests on that row alone."
        )
        rows = as_code(model.rows.kept[alone] + 1)
        without = f"Leave it out of every model that you compare, as in {{it}}.without({rows})."
        rest = if_possible(model.without, alone)
        raise refusal(model, why, without if rest else "slr.influence({it}) shows each row's leverage.")
    return model.y - deleted_residuals(model.residuals.to_numpy(), h)


def compare(*models: Regression) -> "Comparison":
    """Find which model predicts best, by predicting each row from all the others.

    A Y from `fit.transform` is brought back by undoing the transformation, with no
    correction. That aims at the median, which suits `mae`, while `rmse` favours a model of
    the mean.

    Taught in section 5.9 (Which remedy predicts best?).

    Parameters
    ----------
    *models : Fit or Model
        Lines and remedies for the same rows, in the same order, and the same original Y.
        `lagged`, `cochrane_orcutt`, and a model with a coefficient that rests on one row,
        such as `indicator`, give an error.

    Returns
    -------
    Comparison
        Its `table` has a row for each model, in the order given, with the root mean squared
        error `rmse` and the mean absolute error `mae` in Y's original units. Smaller is
        better. `misses` has every error, as Y minus its prediction.

        Like most results, it has a `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.compare(films, slr.quadratic(films)).table["rmse"].round(2).tolist()
    [38.71, 41.65]
    """
    y = _shared_y(models)
    misses = np.array([y - model.y_variable.original(left_out_predictions(model)) for model in models])
    # A prediction that does not exist, or is too large to square, misses without limit.
    misses = np.where(np.abs(misses) <= LARGEST_VALUE, misses, np.where(misses > 0, np.inf, -np.inf))
    return Comparison(models=models, y=y, misses=read_only(misses))


@frozen
class Comparison(Result):
    """The leave-one-out errors of some models, as `slr.compare` gives them.

    Attributes
    ----------
    table : DataFrame
        A row for each model, with the columns `rmse` (root mean squared error) and `mae`
        (mean absolute error). Smaller is better.
    misses : array
        Y minus its prediction from the other rows, in Y's original units. It has a row for
        each model, and a column for each row of the data.
    y : array
        The Y values, in their original units.
    models : tuple of Fit or Model
        The models, in the order given.
    conclusion : str
        Which model has the smallest RMSE, and whether its lead may be chance.

    Methods
    -------
    steps()
        Show the calculation by hand for the first model.
    """

    models: tuple[Regression, ...]
    y: Floats
    misses: Floats

    @property
    def table(self) -> pd.DataFrame:
        """The root mean squared error and the mean absolute error, for each model in the order given."""
        names = [model.name for model in self.models]
        names = [name if names.count(name) == 1 else f"{name} ({k})" for k, name in enumerate(names, start=1)]
        errors = {"rmse": np.sqrt(sum_of_squares(self.misses) / len(self.y)), "mae": np.abs(self.misses).mean(axis=-1)}
        return Table(errors, index=names)

    @property
    def conclusion(self) -> str:
        """Which model has the smallest RMSE, and whether its lead may be chance."""
        table = self.table
        if len(table) == 1:
            return f"The leave-one-out RMSE is {number(table['rmse'].iloc[0])}. Give a second model to compare it with."
        if np.isinf(table["rmse"]).all():
            return "Each model misses some row without limit, so none of them predicts well."
        # Errors that differ only by rounding are a tie, which the earlier model wins.
        best, *rest = np.argsort([float(f"{rmse:.9g}") for rmse in table["rmse"]], kind="stable")
        alike = [k for k in rest if self._predict_alike(best, k)]
        names = listed([f"'{table.index[k]}'" for k in (best, *alike)])
        if len(alike) == len(rest):
            return f"{names} make the same predictions, so this comparison cannot choose between them."
        second = next(k for k in rest if k not in alike)
        lead = (
            f"{names} make the same predictions, with the smallest RMSE" if alike else f"{names} has the smallest RMSE"
        )
        if np.isfinite(self.misses[second]).all() and not self._is_clear(best, second):
            whose = f"{'their' if alike else 'its'} lead over '{table.index[second]}'"
            return f"{lead}, but {whose} is small or rests on few rows: it may be chance."
        return f"{lead}."

    def _predict_alike(self, one: int, other: int) -> bool:
        return bool(np.allclose(self.misses[one], self.misses[other], rtol=1e-9, atol=1e-12 * np.abs(self.y).max()))

    def _is_clear(self, best: int, second: int) -> bool:
        """Is the mean gain in squared error over two standard errors? Only a guide: the misses are not independent."""
        gain = self.misses[second] ** 2 - self.misses[best] ** 2
        noise = 1e-9 * np.mean(self.misses[second] ** 2) + self.models[best].rounding_noise ** 2
        return bool(gain.mean() > max(2 * gain.std(ddof=1) / np.sqrt(len(gain)), noise))

    def _summary(self) -> Summary:
        y, notes = self.models[0].y_variable, []
        if any(model.y_variable.transformations for model in self.models):
            notes.append(
                "A transformed Y is brought back by undoing the transformation. That aims at its median, which suits "
                "the mean absolute error (mae), while RMSE favours a model of the mean."
            )
        if any(getattr(model, "spread", None) for model in self.models):
            notes.append("Estimated weights are not estimated again as each row is left out.")
        title = f"Leave-one-out errors in predicting {y.column}{f' ({y.unit})' if y.unit else ''}, n = {len(self.y):,}"
        return Summary(title, self.conclusion, table=self.table.rename_axis(""), note=" ".join(notes))

    def steps(self) -> Steps:
        """Show the calculation by hand for the first model."""
        first, misses, n = self.models[0], self.misses[0], len(self.y)
        columns = {"Y": self.y, "predicted": self.y - misses, "miss": misses}
        shortcut = "Least squares needs no refitting: e is the row's residual and h its leverage."
        if not all(isinstance(model, LeastSquares) for model in self.models):
            shortcut += " This does not work for a robust or nonlinear model, which is fitted again for each row."
        steps = [
            Step(
                "Predict each row from the others",
                shortcut,
                r"\hat{Y}_{(i)} = Y_i - \frac{e_i}{1 - h_i}",
            ),
            Step(
                "Measure the misses in the units of Y",
                f"Undo any transformation first. These are the largest for '{first.name}'.",
                table=first.rows.largest(columns, np.minimum(np.abs(misses), np.finfo(float).max)),
            ),
            Step(
                "Average them",
                "The sum of their squares is also called PRESS.",
                rf"RMSE = \sqrt{{\frac{{\sum (Y_i - \hat{{Y}}_{{(i)}})^2}}{{n}}}} = "
                rf"\sqrt{{\frac{{{tex(sum_of_squares(misses))}}}{{{n}}}}} = {tex(self.table['rmse'].iloc[0])}",
            ),
            Step("The same for each model", "", table=self.table.rename_axis("")),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("Leave-one-out errors, by hand", steps)


def _by_refitting(model: Model) -> Floats:
    if model.n > MOST_REFITS:
        raise DataError(
            f"'{model.name}' must be fitted again for each row that is left out, which would take too long for more "
            f"than {MOST_REFITS:,} rows. Compare the models on a random sample of the rows."
        )
    predictions = np.empty(model.n)
    for row in with_progress(range(model.n), "Refitting…"):
        try:
            refitted = model.refit(fit_to_rows(model.fit, np.arange(model.n) != row))
        except DataError as problem:
            raise DataError(f"'{model.name}' cannot be fitted without {model.rows.name(row)}. {problem}") from None
        assert isinstance(refitted, Model) and refitted.curve is not None
        with np.errstate(all="ignore"):
            predictions[row] = np.ravel(refitted.curve(model.x[[row]]))[0]
    return predictions


def _same_rows(one: Regression, other: Regression) -> bool:
    """In tables of one length, the same places. Otherwise the same labels or, as labels may be reset, the same X."""
    if len(one.rows.table) == len(other.rows.table):
        return np.array_equal(one.rows.kept, other.rows.kept)
    return one.rows.index.equals(other.rows.index) or np.array_equal(one.x, other.x)


def _shared_y(models: tuple[Regression, ...]) -> Floats:
    """The original Y values, if every model was fitted to the same ones."""
    if not models:
        raise DataError("Give the models to compare, as in slr.compare(fit, slr.quadratic(fit)).")
    for model in models:
        if getattr(check_regression(model), "used", None) is not None:
            why = (
                f"'{model.name}' loses the first row and predicts each from the one before, so leaving out one row at "
                "a time cannot judge it fairly."
            )
            raise refusal(model, why, DIAGNOSE)
    first, *others = models
    y = first.y_variable.original(first.y)
    for place, other in enumerate(others, start=2):
        if not _same_rows(first, other):
            raise DataError(
                f"Models 1 and {place} were fitted to different rows ({first.n} and {other.n} of them). Some rows are "
                "harder to predict than others, so fit every model to the same ones, in the same order."
            )
        if not np.allclose(other.y_variable.original(other.y), y, rtol=1e-12, atol=1e-9 * np.ptp(y)):
            raise DataError(
                f"Models 1 and {place} were fitted to different rows, or different values of Y. For another scale of "
                'the same Y, use fit.transform(y="log"), so that its predictions can be brought back.'
            )
    return y
