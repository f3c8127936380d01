"""Values far from the rest of a series, such as mistyped ones, and the slopes that they suggest.

In the lag plot such a value lies far to one side. A line through it explains that point, and a line
along the other points explains those. So the likelihood can have a peak at each of these slopes.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nigar_teach.core.arguments import Array
from nigar_teach.core.slopes import least_squares_slope

_FAR = 5  # typical distances from the median: 3.4 standard deviations of a Gaussian
_OUT_OF_REACH = 1e12  # the same; beside such a value, the others are lost to rounding
# Shares of the other values' sum of squares. `benchmarks.outliers` tests that they suffice.
_WEIGHTY_TOGETHER, _WEIGHTY_ALONE = 0.5, 0.1
_ENOUGH = 300  # a median of about this many values is exact enough
_MOST = 5  # far values that are given a slope of their own


@dataclass(frozen=True)
class Outliers:
    """`centre` is the median of y, and `typical` is the median distance of other values from it."""

    y: Array
    centre: float
    typical: float

    @classmethod
    def of(cls, y: Array) -> Self | None:
        """None, unless the far values are large enough together to pull the least-squares line."""
        some = np.sort(y[:: len(y) // _ENOUGH + 1])
        centre = float(some[len(some) // 2])
        others = np.sort(np.abs(some[some != centre] - centre))
        if not len(others):
            return None
        typical, distance = float(others[(len(others) - 1) // 2]), np.abs(y - centre)
        far = distance > _FAR * typical
        if not far.any():
            return None
        distance /= distance.max()
        pull = distance[far] @ distance[far]
        weighty = pull > _WEIGHTY_TOGETHER * (distance @ distance - pull)
        return cls(y, centre, typical) if weighty else None

    def _beyond(self, distances: float) -> NDArray[np.bool_]:
        return np.abs(self.y - self.centre) / distances > self.typical

    def out_of_reach(self) -> int | None:
        """The position of a value that is too far out to be fitted, if there are only a few."""
        places = np.flatnonzero(self._beyond(_OUT_OF_REACH))
        return int(places[0]) if 0 < len(places) <= max(_MOST, len(self.y) / 10) else None

    def weighty(self) -> list[int]:
        """The positions of the values that can pull a line alone, the farthest first."""
        distance, far = np.abs(self.y[:-1] - self.centre), self._beyond(_FAR)[:-1]
        others = distance[~far] / self.typical
        least = self.typical * np.sqrt(_WEIGHTY_ALONE * (others @ others))
        places = np.flatnonzero(far & (distance > least))
        return places[np.argsort(-distance[places])[:_MOST]].tolist()

    def slope_through(self, place: int) -> float:
        """The slope of the line from the centre of the lag plot through this value's point."""
        return float((self.y[place + 1] - self.centre) / (self.y[place] - self.centre))

    def slope_without(self) -> float:
        """The least-squares slope of the pairs that hold no far value; 0 if they have none."""
        far = self._beyond(_FAR)
        kept = ~(far[:-1] | far[1:])
        x, today = self.y[:-1][kept], self.y[1:][kept]
        return least_squares_slope(x, today) if len(x) and np.ptp(x) else 0.0

    def errors_from(self, rho: float) -> float:
        """How far `slope_without` is from this ρ, roughly in its own standard errors."""
        without = self.slope_without()
        return abs(rho - without) * (len(self.y) / max(1 - without**2, 0.1)) ** 0.5

    def pulling(self, rho: float) -> int | None:
        """The position of a value that has drawn this estimate well away from the others' slope."""
        if self.errors_from(rho) < 2:
            return None
        without = self.slope_without()
        for place in self.weighty():
            if 0 < (self.slope_through(place) - without) / (rho - without) < 4:
                return place
        return None
