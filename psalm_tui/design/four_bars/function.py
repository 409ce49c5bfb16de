"""Function generators: least squares on the input-output equation, then a polish on the true error."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from psalm_tui.control import Control
from psalm_tui.design.four_bars.equation import fitted_lengths, with_best_coupler
from psalm_tui.design.four_bars.function_task import FunctionTask
from psalm_tui.design.four_bars.shape import Shape, cannot
from psalm_tui.linkage.plane import Array, wrapped

_DRAWN, _ROUGH, _FINE = 3000, 120, 10
_ROUGH_TARGETS, _FINE_TARGETS = 24, 200
_ROUNDS = 10
_SLACK = 1e-7
"""The search aims this far inside each limit, so that it ends on the right side."""
_EXACT = 1e-7
"""An error in degrees below which one fit is as good as another."""

Residuals = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class FunctionDesign:
    """The crank's angle is the task's input + `input_offset`; the output's aims at its target + `output_offset`.

    `equation_error` is the true rms error of the best plain fit to the equation, if any such fit closes.
    """

    shape: Shape
    input_offset: float
    output_offset: float
    objective: float
    defect: float
    equation_error: float | None


def design_function(task: FunctionTask, seed: int = 1, control: Control | None = None) -> FunctionDesign:
    """The best four-bar found. Among exact fits, one with good transmission and even proportions."""
    total = float(task.weights[task.counted].sum())
    scaled = replace(task, weights=task.weights / total, defect_weight=task.defect_weight / total)
    rough, fine, control = scaled.thinned(_ROUGH_TARGETS), scaled.thinned(_FINE_TARGETS), control or Control()
    with np.errstate(all="ignore"):
        fits = _both_solutions(_equation_fits(fine))
        starts = [_best(rough, *each, _ROUGH // 2) for each in (fits, _both_solutions(_drawn(rough, seed)))]
        candidates, solutions = (np.concatenate(part) for part in zip(*starts, strict=True))
        candidates = _descend(_rough_residuals(rough), candidates, solutions, 30)
        candidates, solutions = _best(rough, candidates, solutions, _FINE)
        candidates, solutions = _chosen(fine, _polished(fine, candidates, solutions, control), solutions)
        if fine is not scaled:
            candidates, solutions = _chosen(scaled, _polished(scaled, candidates, solutions, control), solutions)
        closing = replace(fine, transmission=0).violations(fits[0])[:, :2].max(axis=1) <= 0
        plain = _squares(replace(fine, defect_weight=0).residuals(*fits))[closing]
    input_shift, output_shift = wrapped(task.shifts(candidates)[:, 0, 0]).tolist()
    is_turned = task.frame_may_turn and not (task.free_input and task.free_output)
    frame_angle = (output_shift if task.free_input else input_shift) if is_turned else 0.0
    input_offset = float(wrapped(frame_angle - input_shift))
    if task.free_input:  # the crank starts within half a turn of zero
        input_offset -= 360 * round((task.inputs[0] + input_offset) / 360)
    return FunctionDesign(
        Shape(tuple(task.lengths(candidates)[:, 0].tolist()), task.spherical, int(solutions[0]), frame_angle),
        input_offset=input_offset,
        output_offset=float(wrapped(frame_angle - output_shift)),
        objective=float(_squares(task.residuals(candidates, solutions))[0]),
        defect=float(_squares(task.defect_terms(candidates))[0]),
        equation_error=float(np.sqrt(plain.min())) if plain.size else None,
    )


def _squares(residuals: Array) -> Array:
    return np.asarray(np.nan_to_num((residuals**2).sum(axis=-1), nan=np.inf, posinf=np.inf))


def _from_frame(task: FunctionTask, angles: Array) -> tuple[Array, Array]:
    """The targets as measured from the frame line, for each row of free angles."""
    input_shift, output_shift = np.degrees(angles @ task.freedoms).T[..., None]
    return task.inputs[task.counted] - input_shift, task.outputs[task.counted] - output_shift


def _equation_fits(task: FunctionTask) -> Array:
    """The linear fit, for each of a grid of the free angles."""
    count = len(task.freedoms)
    angles = np.radians(list(product(range(0, 360, 12 if count == 2 else 3), repeat=count)))
    lengths = fitted_lengths(*_from_frame(task, angles), task.weights[task.counted], task.spherical)
    return task.candidates(lengths, angles)


def _drawn(task: FunctionTask, seed: int) -> Array:
    """Random shapes, for the tasks whose linear fit is no linkage, or one that breaks a limit."""
    random = np.random.default_rng(seed)
    angles = random.uniform(-np.pi, np.pi, (_DRAWN, len(task.freedoms)))
    lengths = random.uniform(5, 175, (4, _DRAWN)) if task.spherical else random.lognormal(0, 0.8, (4, _DRAWN))
    lengths[:, ::2] = with_best_coupler(lengths, task.spherical, *_from_frame(task, angles))[:, ::2]
    return task.candidates(lengths, angles)


def _both_solutions(candidates: Array) -> tuple[Array, Array]:
    real = candidates[np.isfinite(candidates).all(axis=1)]
    return np.vstack([real, real]), np.repeat([2, 1], len(real))


def _untidiness(task: FunctionTask, candidates: Array) -> Array:
    return np.hstack([task.defect_terms(candidates), 0.1 * task.spreads(candidates)])


def _rough_residuals(task: FunctionTask) -> Residuals:
    """With the limits as penalties. If there are too few targets to settle the linkage, tidiness counts too."""
    is_loose = len(task.counted) < 3 + task.spherical + len(task.freedoms)
    stiffness = 100 * np.sqrt(1 + task.defect_weight)

    def residuals(candidates: Array, solutions: Array) -> Array:
        parts = [task.residuals(candidates, solutions), stiffness * np.maximum(task.violations(candidates), 0)]
        return np.hstack([*parts, _untidiness(task, candidates)] if is_loose else parts)

    return residuals


def _best(task: FunctionTask, candidates: Array, solutions: Array, count: int) -> tuple[Array, Array]:
    """The best few, with only one of any that are alike."""
    order = np.argsort(_squares(_rough_residuals(task)(candidates, solutions)), kind="stable")
    _, firsts = np.unique(np.round(5 * np.c_[candidates % (2 * np.pi), solutions][order]), axis=0, return_index=True)
    kept = order[np.sort(firsts)[:count]]
    return candidates[kept], solutions[kept]


def _polished(task: FunctionTask, candidates: Array, solutions: Array, control: Control) -> Array:
    """The limits are met by the method of multipliers: each round shifts a penalty by what was still broken."""
    shifts = np.zeros_like(task.violations(candidates))
    stiffness = 10 * np.sqrt(_squares(_rough_residuals(task)(candidates, solutions)))[:, None] + 0.01

    def residuals(trial: Array, solutions: Array) -> Array:
        copies = (len(trial) // len(shifts), 1)
        broken = np.maximum(task.violations(trial) + _SLACK + np.tile(shifts, copies), 0)
        return np.hstack([task.residuals(trial, solutions), np.tile(stiffness, copies) * broken])

    for number in range(_ROUNDS):
        control.report("Polishing on the true error", number / _ROUNDS)
        before, candidates = candidates, _descend(residuals, candidates, solutions, 5 if control.stopped else 30)
        violations = task.violations(candidates)
        is_sound = violations.max(axis=1) <= 0
        is_exact = _squares(task.residuals(candidates, solutions)) < (1e-4 * _EXACT) ** 2
        if np.any(is_sound & is_exact) or (is_sound.all() and np.all(np.abs(candidates - before) < 1e-7)):
            break
        growth = np.where(violations.max(axis=1, keepdims=True) > 0, 2.5, 1.0)
        shifts, stiffness = np.maximum(shifts + violations + _SLACK, 0) / growth**2, stiffness * growth
    return candidates


def _chosen(task: FunctionTask, candidates: Array, solutions: Array) -> tuple[Array, Array]:
    violations = task.violations(candidates).max(axis=1)
    objectives = np.where(violations <= 0, _squares(task.residuals(candidates, solutions)), np.inf)
    if not np.isfinite(objectives).any():
        low, high = task.travel
        cause = (
            f"no four-bar was found that keeps a transmission angle of {task.transmission:g} deg through "
            f"{high - low:g} deg of input, with links in a proportion of at most {task.proportion:g}"
        )
        raise cannot(cause, "Lower TRANSMISSION, or raise PROPORTION" + ", or remove ROTATABLE" * task.rotatable)
    is_tied = objectives <= objectives.min() * (1 + 1e-6) + _EXACT**2
    # A spherical linkage has twins with pins at the antipodes: take the one with short arcs.
    bulk = _squares(_untidiness(task, candidates)) + 1e-6 * task.lengths(candidates).sum(axis=0)
    best = [np.argmin(np.where(is_tied, bulk, np.inf))]
    return candidates[best], solutions[best]


def _descend(residuals: Residuals, candidates: Array, solutions: Array, iterations: int) -> Array:
    """Levenberg and Marquardt's method on all the candidates at once, each trying several dampings a step."""
    count, size = candidates.shape
    nudges, factors = 1e-7 * np.vstack([np.zeros(size), np.eye(size)]), np.array([0.03, 0.3, 3, 100])[:, None]
    damping, rows = np.full(count, 1e-4), np.arange(count)

    def at(points: Array) -> Array:
        return residuals(points.reshape(-1, size), np.tile(solutions, len(points))).reshape(len(points), count, -1)

    for _ in range(iterations):
        around = at(candidates + nudges[:, None])
        slopes = np.nan_to_num((around[1:] - around[0]) / 1e-7).transpose(1, 0, 2)
        curvatures, ways = np.linalg.eigh(slopes @ slopes.transpose(0, 2, 1))
        pulls = np.einsum("cij,cir,cr->cj", ways, slopes, around[0])
        added = (factors * damping * (curvatures[:, -1] + 1e-30))[..., None]
        trials = candidates - np.einsum("cij,fcj->fci", ways, pulls / (np.abs(curvatures) + added))
        costs, now = _squares(at(trials)), _squares(around[0])
        best = costs.argmin(axis=0)
        is_better = costs[best, rows] < now * (1 - 1e-12)
        candidates = np.where(is_better[:, None], trials[best, rows], candidates)
        damping = np.clip(damping * np.where(is_better, factors[best, 0], 1e3), 1e-16, 1e6)
        if np.all(damping >= 1e6):
            break
    return candidates
