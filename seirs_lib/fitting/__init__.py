"""Fit a model to counts by likelihood, with intervals from its profile.

Reporting noise
    Negative binomial counts around the equations, with variance m + dispersion × m².
    A survey is binomial.
Chance
    A Kalman filter on the linear-noise approximation, derived from the arrows. Errors
    of counting add dispersion × m² + ¼ to a count's variance. ``Fit.simulate`` takes
    short Poisson leaps.
Search
    Damped Fisher scoring on logarithms, from 6 guesses, or 18 for a fitted day.
Interval
    Where the profile has fallen by the χ² quantile; with reporting noise and a fitted
    dispersion, by the F quantile. An end is open if the profile reaches a bound, or a
    limit of the search: rates of 1e-5 and 100 a day, or a stay of 0.1 days.
Few counts
    A fit absorbs noise. So under chance each log variance is weighted by one minus its
    leverage, and ``fit_model`` makes Cox and Reid's allowance for fitted first cases.
    ``log_likelihood`` has neither.
Forecast
    Each future count's profile interval, from profiles at four horizons.
Warnings
    Neighbouring residuals correlate (at 1 %), one passes 6 standard deviations, a tail
    has too many cases, the dispersion passes ¼, or, in ``fit``, freeing phi lowers the
    deviance by 12.
"""

from seirs_lib.fitting._fit import fit
from seirs_lib.fitting._fit_model import fit_model
from seirs_lib.fitting._result import Fit

__all__ = ["Fit", "fit", "fit_model"]
