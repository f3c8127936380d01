"""Run one method from one start on a standardised series, and decide when it is over."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from nigar_teach.core.arguments import Array
from nigar_teach.core.em import e_step, m_step
from nigar_teach.core.model import NIGAR
from nigar_teach.core.solver.boundary import edge_kind, is_spike
from nigar_teach.core.solver.newton import Point, climb, representable
from nigar_teach.core.solver.squarem import accelerate

MAX_ITER = {"newton": 300, "squarem": 2000, "em": 10_000}
GAIN_TOL = 1e-9
NOTICEABLE = 0.01  # a shortfall in log-likelihood that the user is told of
_NEGLIGIBLE = 1e-3  # a gain that rounding may put out of reach, and that no inference would notice
_SETTLED = 1e-6  # a gain along the edge that is not worth another step
_PATIENCE = 200  # passes that EM is given before we look ahead to see whether it will ever arrive


@dataclass
class Run:
    """The iterates so far, and why they ended: 'rule', 'max_iter', 'stalled' or 'boundary'.

    A run that was about to repeat an earlier one's answer ends as a 'repeat'.
    """

    models: list[NIGAR] = field(default_factory=list)
    llfs: list[float] = field(default_factory=list)
    passes: list[int] = field(default_factory=list)
    ending: str = "stalled"
    boundary: str | None = None
    shortfall: float = 0.0  # how far below the maximum it ended, where that was looked up
    limit: NIGAR | None = None  # where it was heading, likewise

    def add(self, model: NIGAR, llf: float, passes: int) -> None:
        self.models.append(model)
        self.llfs.append(llf)
        self.passes.append(passes + (self.passes[-1] if self.passes else 0))

    def ends(self, ending: str, boundary: str | None = None) -> "Run":
        self.ending, self.boundary = ending, boundary
        return self


@dataclass(frozen=True)
class Search:
    """`criterion` judges a run's last step; without one, it ends when `tol` is left to gain."""

    y: Array
    rho: float | None
    max_iter: int = MAX_ITER["newton"]
    tol: float = GAIN_TOL
    criterion: Callable[[Run], float] | None = None
    summits: list[Point] = field(default_factory=list)  # where its Newton runs have ended

    @property
    def is_strict(self) -> bool:
        """Whether its rule is met only at a maximum. A looser one may stop on the way up."""
        return not self.criterion and self.tol <= GAIN_TOL

    def newton(self, start: NIGAR) -> Run:
        run, point = Run(), self._point(start)
        run.add(start, point.llf, 0)
        steps = climb(point)
        while not self._arrived(run, point):
            if len(run.models) > self.max_iter:
                return run.ends("max_iter")
            step = next(steps, None)
            if step is None:
                if point.remaining > _NEGLIGIBLE and not point.at_edge:
                    return run
                break
            settled = point.at_edge and step[0].at_edge and step[0].llf - point.llf < _SETTLED
            point, passes = step
            run.add(point.model, point.llf, passes)
            if is_spike(run.models[-2], point.model, self.y):
                return run.ends("boundary", "spike")
            if settled:
                break
            if any(map(point.is_below, self.summits)):
                return run.ends("repeat")
        if self.is_strict:
            self.summits.append(point)
        if point.at_edge:
            return run.ends("boundary", edge_kind(point.model, point.llf, self.y, self.rho))
        return self._look_ahead(run.ends("rule")) if self.criterion else run.ends("rule")

    def em(self, start: NIGAR) -> Run:
        def iterates(model: NIGAR) -> Iterator[tuple[NIGAR, float, int]]:
            while True:
                model = self._update(model)
                yield model, model.loglik(self.y), 1

        return self._follow(start, iterates(start))

    def squarem(self, start: NIGAR) -> Run:
        return self._follow(start, accelerate(start, self.y, self._update))

    def _update(self, model: NIGAR) -> NIGAR:
        return representable(m_step(self.y, *e_step(model, self.y), self.rho))

    def _point(self, model: NIGAR) -> Point:
        return Point(model, self.y, hold_rho=self.rho is not None)

    def _arrived(self, run: Run, point: Point | None = None) -> bool:
        if self.criterion:
            return len(run.models) > 1 and self.criterion(run) < self.tol
        if point is None and run.llfs[-1] - run.llfs[-2] > self.tol:
            return False  # still gaining, so the curvature is not worth computing
        return (point or self._point(run.models[-1])).remaining < self.tol

    def _follow(self, start: NIGAR, iterates: Iterator[tuple[NIGAR, float, int]]) -> Run:
        run = Run(ending="max_iter")
        run.add(start, start.loglik(self.y), 0)
        while len(run.models) <= self.max_iter:
            try:
                run.add(*next(iterates))
            except ValueError:  # so near the edge that the M-step drowns in rounding
                return self._look_ahead(run.ends("stalled"))
            if is_spike(run.models[-2], run.models[-1], self.y):
                return run.ends("boundary", "spike")
            if self._arrived(run):
                return self._look_ahead(run.ends("rule"))
            if run.passes[-1] == _PATIENCE and self._look_ahead(run).boundary:
                return run
        return self._look_ahead(run)

    def _look_ahead(self, run: Run) -> Run:
        """EM nears the edge too slowly to be seen arriving, so ask Newton where it is going."""
        ahead = Search(self.y, self.rho).newton(run.models[-1])
        run.shortfall, run.limit = ahead.llfs[-1] - run.llfs[-1], ahead.models[-1]
        return run.ends("boundary", ahead.boundary) if ahead.boundary else run
