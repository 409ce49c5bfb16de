"""A synthesis problem, and the errors and clearances of a batch of designs for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Event
from typing import Any

import numpy as np

from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.continuation import COARSE
from psalm_tui.kinematics.frame_line import FrameLine
from psalm_tui.kinematics.kernel import Branch, design_pieces, solve, tracked
from psalm_tui.kinematics.placement import Placement
from psalm_tui.kinematics.to_loops import loops_of
from psalm_tui.linkage import FRAME, Dimension, Geometry
from psalm_tui.linkage.box import coordinate
from psalm_tui.linkage.dimensions import scale_of
from psalm_tui.linkage.plane import Array, Quantity, wrapped
from psalm_tui.synthesis.aims import Aim, MeasureAim
from psalm_tui.synthesis.constraints import Batch, Limits, Parts, Required, Sweep
from psalm_tui.synthesis.constraints.parts import Span
from psalm_tui.synthesis.constraints.ties import Tie
from psalm_tui.synthesis.measuring import Measurements, Measuring
from psalm_tui.synthesis.objective import Objective
from psalm_tui.synthesis.sectors import SECTORS, worst_places
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.least_squares import StoppedError
from psalm_tui.synthesis.tied_variation import TiedVariation
from psalm_tui.synthesis.variables import Variable, bounds_of, task_size

_LEAST_SWEEP = 5 / 360
"""Under free timing and without SWEEP, as a share of the input's span."""
_UNCHANGED = 1e-12
"""A length that changes by less than this share of the task's size does not depend on the variables."""
_NEWTON_ARRAYS = 20
"""A large group needs about so many times the working memory of a dyad, so its pieces are smaller."""
_UNKNOWNS_OF_TIMING = {"FIXED": 0, "FRAME": 0, "RELATIVE": 1, "FREE": 2}


@dataclass(frozen=True)
class Problem:
    """Find the values of the variables that make the objective least, within the constraints.

    A design's unknowns are the variables; then the input's offset (RELATIVE timing), or its start and travel
    (FREE); then a constant for each target that floats. Under FREE, `positions` only suggest a first timing.
    Once `stop` is set, scoring raises a StoppedError. An `aim` takes the place of the targets' error as what is
    made least. `measuring` serves it and the requirements.
    """

    mechanism: Mechanism
    variables: Sequence[Variable]
    objective: Objective
    constraints: Limits
    positions: Array
    timing: str = "FIXED"
    stop: Event | None = None
    aim: Aim | None = None
    measuring: Measuring | None = None

    @cached_property
    def variation(self) -> TiedVariation:
        dimensions = [variable.dimension for variable in self.variables]
        ties = [(each.follower, each.factor, each.leader) for each in self.constraints.of_kind(Tie)]
        return TiedVariation(self.mechanism.linkage, dimensions, ties)

    @cached_property
    def size(self) -> float:
        """The length against which errors and steps are judged."""
        return task_size(self.objective.targets) or self.mechanism.linkage.size

    @cached_property
    def first_constant(self) -> int:
        """The column of the first floating target's constant among the unknowns."""
        return len(self.variables) + _UNKNOWNS_OF_TIMING[self.timing]

    @cached_property
    def parts(self) -> Parts:
        return Parts(self.mechanism.linkage, self.constraints.outputs)

    @cached_property
    def bounds(self) -> Array:
        """The least and the greatest value of each unknown, as two rows."""
        bounds = [
            bounds_of(self.mechanism.linkage, self._constrained(each), self.objective.targets)
            for each in self.variables
        ]
        bounds += [(-np.inf, np.inf)] * (self.first_constant + len(self.objective.floating) - len(bounds))
        if window := self.constraints.window:
            first = self.positions[0] if self.timing == "RELATIVE" else 0.0
            bounds[len(self.variables)] = (window[0] - first, window[1] - first)
        if self.timing == "FREE":
            span = self.mechanism.span
            # The bounds lie a hair inside, so that rounding cannot take the travel beyond them.
            least = self.constraints.sweep + 1e-11 * span if self.constraints.of_kind(Sweep) else _LEAST_SWEEP * span
            most = span * (1 - 1e-12)
            if window:
                most = min(most, window[1] - window[0])
            bounds[len(self.variables) + 1] = (min(least, most), most)
        return np.array(bounds, float).reshape(-1, 2).T

    def _constrained(self, variable: Variable) -> Variable:
        for constraint in self.constraints:
            variable = variable.within(*constraint.bounds(variable.dimension, self.parts))
        return variable

    @cached_property
    def _indirect(self) -> frozenset[Span | Dimension]:
        """The lengths and coordinates that need clearances. The others are bounded or fixed, and may lie on a limit."""
        dimensions = [variable.dimension for variable in self.variables]
        values: dict[Span | Dimension, Quantity] = {
            span: span.length(self._nudged)
            for span in self.parts.spans
            if not any(map(span.is_measured_by, dimensions))
        }
        for point in self.mechanism.linkage.link(FRAME).points:
            for axis in "XY":
                values[Dimension(axis, (point,))] = coordinate(self._nudged.places[FRAME, point], axis)
        changing = (key for key, value in values.items() if not np.ptp(value) < _UNCHANGED * self.size)
        return frozenset(changing).difference(dimensions)

    def _clearances(
        self, place: Placement, varying: bool, measurements: Measurements | None = None
    ) -> Iterator[Quantity]:
        """Those of the constraints that vary with the input, or those of the others."""
        batch = Batch(place, len(self.positions), self.parts, self.watched, self.size, self._indirect, measurements)
        for constraint in self.constraints:
            if constraint.varies_with_input == varying:
                yield from constraint.clearances(batch)

    @cached_property
    def _nudged(self) -> Geometry:
        """The given design, and one with every variable a little different."""
        nudges = 1e-3 * self.size * np.sin(1 + np.arange(len(self.variables)))
        return self.variation.geometry(self.variation.values + np.outer([0, 1], nudges))

    @cached_property
    def is_angle(self) -> Array:
        """Which unknowns are in degrees."""
        timing = [self.mechanism.linkage.drive.coordinate == "angle"] * _UNKNOWNS_OF_TIMING[self.timing]
        constants = [self.objective.targets[row].kind == "angle" for row in self.objective.floating]
        return np.array([each.dimension.is_angle for each in self.variables] + timing + constants, bool)

    @cached_property
    def load_scales(self) -> Array:
        """A usual size for each unknown that belongs to a spring, a strut or a mass; 0 for the others."""
        linkage = self.mechanism.linkage
        scales = [scale_of(linkage, each.dimension) if each.dimension.is_load else 0.0 for each in self.variables]
        return np.pad(np.array(scales), (0, len(self.is_angle) - len(scales)))

    @cached_property
    def spread(self) -> float:
        """The objective of a design that is wrong by the task's size, or by a radian, everywhere."""
        return self.objective.spread(self.size)

    @cached_property
    def watched(self) -> tuple[int, ...]:
        """The groups that must stay clear of locking. A parallelogram that no variable touches may pass."""
        mechanism = self.mechanism
        passing = [group for group, _ in mechanism.change_points]
        return tuple(
            index
            for index, group in enumerate(mechanism.plan.groups)
            if not group.is_input and (group not in passing or index in self.changing_groups)
        )

    @cached_property
    def changing_groups(self) -> list[int]:
        """The groups whose nearness to locking depends on the variables."""
        mechanism = self.mechanism
        inputs = mechanism.extent[0] + mechanism.span * np.array([0.11, 0.37, 0.71])
        fits = solve(mechanism.plan, self._nudged, inputs, self.branches).fits
        changes = (np.ptp(np.broadcast_to(fit.margin, (2, 3)), axis=0).max() for fit in fits)
        return [index for index, change in enumerate(changes) if not change < _UNCHANGED]

    @cached_property
    def branches(self) -> tuple[Branch, ...]:
        """Large groups are solved from where the given linkage has them, so a search stays on its assembly."""
        mechanism = self.mechanism
        return tracked(mechanism.plan, mechanism.geometry, mechanism.free_branches, COARSE)

    @property
    def bounds_error(self) -> bool:
        """Whether a requirement, or the aim, is the measure ERROR."""
        measures = [each.requirement.measure for each in self.constraints.of_kind(Required)]
        if isinstance(self.aim, MeasureAim):
            measures.append(self.aim.goal.measure)
        return any(measure.uses_targets for measure in measures)

    @property
    def has_large_group(self) -> bool:
        return any(group.is_large for group in self.mechanism.plan.groups)

    def thinned(self, rows: Array) -> "Problem":
        """The problem at some of its positions, which must include both ends of its travel."""
        objective = self.objective.thinned(rows)
        measuring = self.measuring and replace(self.measuring, objective=objective)
        return self.changed(objective=objective, positions=self.positions[rows], measuring=measuring)

    def changed(self, **fields: Any) -> "Problem":
        """The problem with other fields, but with the same unknowns and bounds."""
        problem = replace(self, **fields)
        problem.__dict__.update(bounds=self.bounds, size=self.size, branches=self.branches, variation=self.variation)
        return problem

    def sampled(self, samples: int, is_exact: bool = False) -> "Problem":
        """The problem with its measures taken from so many samples, and perhaps refined between them."""
        if not self.measuring:
            return self
        return self.changed(measuring=replace(self.measuring, samples=samples, is_exact=is_exact))

    def stoppable(self, stop: Event) -> "Problem":
        """The problem, made to heed `stop` within a batch if a batch is slow."""
        return self.changed(stop=stop) if self.has_large_group else self

    def _turned_into_bounds(self, values: Array) -> Array:
        """The values with each angle that lies outside its limits taken round by whole turns, to lie near them."""
        lower, upper = self.bounds
        is_outside = (
            self.is_angle & (np.arange(len(lower)) < len(self.variables)) & ((values < lower) | (values > upper))
        )
        middle = np.where(np.isfinite(lower), lower, 0.0) / 2 + np.where(np.isfinite(upper), upper, 0.0) / 2
        return np.asarray(np.where(is_outside, middle + wrapped(values - middle), values))

    def within_bounds(self, values: Array) -> Array:
        return np.asarray(np.clip(self._turned_into_bounds(values), *self.bounds))

    def given(self) -> Designs:
        """The linkage as it stands, at `positions`. Its values may lie outside the limits."""
        positions = self.positions
        travel = positions[-1] - positions[0]
        timing = {"RELATIVE": [0.0], "FREE": [positions[0], abs(travel)]}.get(self.timing, [])
        fractions = (positions - positions[0]) / (travel or 1.0) if self.timing == "FREE" else np.empty(0)
        middle_input = positions.mean()
        signs = [
            branch.sign_at(middle_input) if index in self.watched else branch.sign
            for index, branch in enumerate(self.branches)
        ]
        unknowns = self._turned_into_bounds(
            np.concatenate([self.variation.values, timing, np.zeros(len(self.objective.floating))])
        )
        return self.settled(Designs(unknowns[None], np.array([[*signs, np.sign(travel) or 1.0]]), fractions[None]))

    def inputs(self, designs: Designs, geometry: Geometry | None = None) -> Array:
        """The input at each target: (designs, positions), or one row for them all."""
        column = len(self.variables)
        if self.timing == "FREE":
            start, travel = designs.values[:, column, None], designs.values[:, column + 1, None]
            if window := self.constraints.window:  # the targets' inputs slide back until the last is within it
                last = start + designs.signs[:, -1:] * travel
                start = start + np.clip(last, *window) - last
            return np.asarray(start + designs.signs[:, -1:] * travel * designs.fractions)
        if self.timing == "RELATIVE":
            return np.asarray(self.positions + designs.values[:, column, None])
        if self.timing == "FRAME":
            return np.atleast_2d(self.positions + self._frame_line.angles(geometry or self.geometry(designs)))
        return self.positions[None]

    @cached_property
    def _frame_line(self) -> FrameLine:
        return FrameLine.of(self.mechanism.linkage, loops_of(self.mechanism))

    def geometry(self, designs: Designs) -> Geometry:
        return self.variation.geometry(designs.values[:, : len(self.variables)])

    def place(self, designs: Designs, stations: Array | None = None, at_targets: bool = True) -> Placement:
        """The designs at their targets, and then at `stations`: shares of the travel that the constraints cover."""
        geometry = self.geometry(designs)
        inputs = self.inputs(designs, geometry)
        if stations is not None:
            low, high = self.constraints.covered(inputs)
            further = 360 * stations if self.constraints.rotatable else low + (high - low) * stations
            parts = [inputs if at_targets else inputs[:, :1], further]
            rows = max(map(len, parts))
            inputs = np.concatenate([np.broadcast_to(part, (rows, part.shape[1])) for part in parts], axis=1)
        return solve(self.mechanism.plan, geometry, inputs, self._branches_of(designs))

    def _branches_of(self, designs: Designs) -> tuple[Branch, ...]:
        return tuple(
            Branch(designs.signs[:, index, None]) if index in self.watched and not branch.track else branch
            for index, branch in enumerate(self.branches)
        )

    def measurements(self, designs: Designs) -> Measurements | None:
        """The designs' measures, each worked out when it is asked for. None if the problem has no use for any."""
        if not self.measuring:
            return None
        values = designs.values[:, : len(self.variables)]
        return Measurements(self.measuring, self.variation, values, self._branches_of(designs), self.inputs(designs))

    def errors(self, designs: Designs, place: Placement) -> Array:
        """Output less target, before weighting: (designs, targets, positions)."""
        return self.objective.errors(place, designs.values[:, self.first_constant :])

    def settled(self, designs: Designs) -> Designs:
        """The designs with the best constant for each target that floats."""
        if not self.objective.floating:
            return designs
        values = designs.values.copy()
        constants = values[:, self.first_constant :]
        with np.errstate(all="ignore"):
            constants[:] = self.objective.best_constants(self.place(designs), constants)
        return replace(designs, values=values)

    def scales(self, designs: Designs) -> Array:
        """A radian for an angle. A length is judged against itself, or against the task if it is short."""
        is_load = self.load_scales > 0
        is_coordinate = np.zeros(len(self.is_angle), bool)
        is_coordinate[: len(self.variables)] = [each.dimension.kind in "XY" for each in self.variables]
        lengths = np.where(is_coordinate | self.is_angle | is_load, 0.0, np.abs(designs.values))
        typical = np.maximum(lengths.sum(axis=1, keepdims=True) / max(lengths.shape[1], 1), self.size / 2)
        of_lengths = np.where(is_coordinate, typical, lengths + self.size / 4)
        others = np.where(is_load, np.abs(designs.values) + self.load_scales / 4, of_lengths)
        return np.asarray(np.where(self.is_angle, np.degrees(1), others))

    def slip_scales(self, designs: Designs) -> Array | None:
        """Under free timing, a large step of the input as a share of its travel."""
        if self.timing != "FREE":
            return None
        travel = len(self.variables) + 1
        return np.asarray(self.scales(designs)[:, travel, None] / designs.values[:, travel, None])

    def _pieces(self, designs: int, positions: int) -> Iterator[slice]:
        for rows in design_pieces(designs, positions * (_NEWTON_ARRAYS if self.has_large_group else 1)):
            if self.stop and self.stop.is_set():
                raise StoppedError
            yield rows

    def evaluate(self, designs: Designs, stations: Array) -> tuple[Array, Array]:
        """The weighted errors; and the clearances, first those at the stations and then those that need none."""
        count = len(self.positions)
        residuals = np.empty((len(designs), *self.objective.wanted.shape))
        clearances = []
        with np.errstate(all="ignore"):
            for rows in self._pieces(len(designs), count + stations.shape[1]):
                part = designs[rows]
                place = self.place(part, stations[rows])
                np.multiply(self.errors(part, place), self.objective.root_weights, out=residuals[rows])
                columns = [np.empty((len(part), 0))]
                for k, curve in enumerate(self._clearances(place, varying=True)):
                    first = count + SECTORS * k
                    columns.append(np.broadcast_to(curve, (len(part), place.shape[1]))[:, first : first + SECTORS])
                steady = self._clearances(place, False, self.measurements(part))
                columns += [np.broadcast_to(each, (len(part), 1)) for each in steady]
                clearances.append(np.concatenate(columns, axis=1))
        return residuals, np.concatenate(clearances)

    def stations(self, designs: Designs, samples: int) -> Array:
        """Where each constraint is worst within each sector, from so many samples a sector and a parabola."""
        count, found = SECTORS * samples, []
        grid = np.arange(-1, count + 2)[None] / count
        with np.errstate(all="ignore"):
            for rows in self._pieces(len(designs), count + 4):
                place = self.place(designs[rows], grid, at_targets=False)
                curves = list(self._clearances(place, varying=True))
                values = np.empty((place.shape[0], len(curves), count + 4))
                for k, curve in enumerate(curves):
                    values[:, k] = curve
                found.append(worst_places(values[..., 1:], samples).reshape(place.shape[0], -1) / count)
        return np.concatenate(found)
