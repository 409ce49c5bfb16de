"""Function generators: least squares on the input-output equation proposes them, and the true error is refined."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from psalm_tui.control import Control
from psalm_tui.design.four_bars.equation import fitted_lengths, with_best_coupler
from psalm_tui.design.four_bars.function_task import FunctionTask
from psalm_tui.design.four_bars.shape import LINKS, Shape, cannot
from psalm_tui.linkage import LinkageError, listed
from psalm_tui.linkage.plane import Array, wrapped
from psalm_tui.synthesis.solver import (
    MARGIN,
    Designs,
    Refinement,
    ResidualFunction,
    Scored,
    refine,
    refine_to_constraints,
)

# So many random shapes are drawn, so many of them and of the linear fits are refined, and so many are polished.
_DRAWN = 3000
_REFINED = 60
_POLISHED = 10
# A long list of targets is thinned to these, until the last polish.
_ROUGH_TARGETS = 24
_FINE_TARGETS = 200
# Degrees between the offsets at which the equation is fitted, if one angle is free and if two are.
_FINE_STEP = 3
_COARSE_STEP = 12
_DRAWN_ARCS = (5.0, 175.0)
_DRAWN_SPREAD = 0.8
"""The standard deviation of a drawn length's logarithm."""
_ALIKE = 0.2
"""Candidates whose unknowns agree to this would end as one linkage."""
_STIFFNESS = 1e4
"""In deg^2: a limit overstepped by 0.01 weighs as much as an error of 1 degree."""
_ROUGH_ITERATIONS = 30
_POLISH_ITERATIONS = 150
_POLISH_TOLERANCE = 1e-10
_EXACT = 1e-7
"""An error in degrees below which one fit is as good as another."""
_TIED = 1e-6
"""Objectives that agree to this share are the same."""
_EVEN_LINKS_WEIGHT = 0.1
_SHORT_ARCS_WEIGHT = 1e-6
"""Against the defect, in choosing among equally good fits."""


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
    """The best four-bar found, sized and placed. Among exact fits, one with good transmission and even proportions."""
    control = control or Control()
    total = float(task.weights[task.counted].sum())
    normalised = replace(task, weights=task.weights / total, defect_weight=task.defect_weight / total)
    rough = normalised.thinned(_ROUGH_TARGETS)
    fine = normalised.thinned(_FINE_TARGETS)
    with np.errstate(all="ignore"):
        fits = _equation_fits(fine)
        starts = Designs.joined([_best(rough, each, _REFINED) for each in (fits, _drawn(rough, seed))])
        control.report("Refining on the true error", 0.0)
        how = Refinement(_ROUGH_ITERATIONS, _stiffness(rough), one_is_enough=False)
        refined = refine(_rough_problem(rough), starts, how, lambda _: True).designs
        control.report("Polishing on the true error", 0.5)
        best = _polished(fine, _best(rough, refined, _POLISHED), control)
        if fine is not normalised:
            best = _polished(normalised, best, control)
        return _design(task, best, _equation_error(fine, fits))


def _design(task: FunctionTask, best: Designs, equation_error: float | None) -> FunctionDesign:
    input_shift, output_shift = wrapped(task.shifts(best.values)[:, 0, 0]).tolist()
    lengths = tuple(task.lengths(best.values)[:, 0].tolist())
    frame_angle = float(wrapped(task.frame_angles(best.values))[0])
    low, high = task.travel
    shape = task.site.placed(
        Shape(lengths, task.spherical, int(_solutions(best)[0]), frame_angle),
        start=low - input_shift,
        sweep=high - low,
        may_turn=task.is_frame_immaterial and task.frame_may_turn,
    )
    if shape is None:
        raise _refusal(task)
    input_offset = float(wrapped(shape.frame_angle - input_shift))
    if task.free_input:  # the crank starts within half a turn of zero
        input_offset -= 360 * round((task.inputs[0] + input_offset) / 360)
    return FunctionDesign(
        shape,
        input_offset=input_offset,
        output_offset=float(wrapped(shape.frame_angle - output_shift)),
        objective=float(_squares(task.residuals(best.values, _solutions(best)))[0]),
        defect=float(_squares(task.defect_terms(best.values))[0]),
        equation_error=equation_error,
    )


def judged(task: FunctionTask, shape: Shape, input_offset: float, equation_error: float | None) -> FunctionDesign:
    """A linkage that was found by other means, with the best offset of its output if that is free."""
    fixed = replace(task, free_input=False, free_output=False, frame_may_turn=False, frame_angle=shape.frame_angle)
    travel = tuple(end + input_offset for end in task.stated_travel)
    fixed = replace(fixed, inputs=task.inputs + input_offset, stated_travel=travel)
    candidate = fixed.candidates(np.array(shape.lengths)[:, None], np.empty((1, 0)))
    solution = np.array([shape.solution])
    output_offset = 0.0
    if task.free_output:
        errors = np.unwrap(fixed.errors(candidate, solution)[0], period=360)
        output_offset = float(wrapped(np.average(errors, weights=task.weights[task.counted])))
    residuals = replace(fixed, outputs=task.outputs + output_offset).residuals(candidate, solution)
    defect = float(_squares(fixed.defect_terms(candidate))[0])
    return FunctionDesign(shape, input_offset, output_offset, float(_squares(residuals)[0]), defect, equation_error)


def _solutions(designs: Designs) -> Array:
    return designs.signs[:, 0]


def _squares(residuals: Array) -> Array:
    return np.asarray(np.nan_to_num((residuals**2).sum(axis=-1), nan=np.inf, posinf=np.inf))


def _from_frame(task: FunctionTask, angles: Array) -> tuple[Array, Array]:
    """The targets as measured from the frame line, for each row of free angles."""
    input_shift, output_shift = task.frame_angle + np.degrees(angles @ task.freedoms).T[..., None]
    return task.inputs[task.counted] - input_shift, task.outputs[task.counted] - output_shift


def _equation_fits(task: FunctionTask) -> Designs:
    """The linear fit, for each of a grid of the free angles."""
    count = len(task.freedoms)
    step = _COARSE_STEP if count == 2 else _FINE_STEP
    angles = np.radians(list(product(range(0, 360, step), repeat=count)))
    lengths = fitted_lengths(*_from_frame(task, angles), task.weights[task.counted], task.spherical)
    return _in_both_solutions(task.candidates(lengths, angles))


def _equation_error(task: FunctionTask, fits: Designs) -> float | None:
    closing = fits[task.locking_cosines(fits.values).max(axis=1) <= 1]
    mean_squares = _squares(replace(task, defect_weight=0).residuals(closing.values, _solutions(closing)))
    return float(np.sqrt(mean_squares.min())) if len(closing) else None


def _drawn(task: FunctionTask, seed: int) -> Designs:
    """Random shapes, for the tasks whose linear fit is no linkage, or one that breaks a limit."""
    random = np.random.default_rng(seed)
    angles = random.uniform(-np.pi, np.pi, (_DRAWN, len(task.freedoms)))
    size = (len(LINKS), _DRAWN)
    lengths = random.uniform(*_DRAWN_ARCS, size) if task.spherical else random.lognormal(0, _DRAWN_SPREAD, size)
    lengths[:, ::2] = with_best_coupler(lengths, task.spherical, *_from_frame(task, angles))[:, ::2]
    return _in_both_solutions(task.candidates(lengths, angles))


def _in_both_solutions(candidates: Array) -> Designs:
    real = candidates[np.isfinite(candidates).all(axis=1)]
    return Designs.of(np.vstack([real, real]), np.repeat([[2], [1]], len(real), axis=0))


def _untidiness(task: FunctionTask, candidates: Array) -> Array:
    return np.hstack([task.defect_terms(candidates), _EVEN_LINKS_WEIGHT * task.spreads(candidates)])


def _stiffness(task: FunctionTask) -> float:
    return _STIFFNESS * (1 + task.defect_weight)


def _problem(task: FunctionTask) -> ResidualFunction:
    return ResidualFunction(
        task.unknowns,
        residuals=lambda designs: task.residuals(designs.values, _solutions(designs)),
        clearances=lambda designs: task.clearances(designs.values, _solutions(designs)),
    )


def _rough_problem(task: FunctionTask) -> ResidualFunction:
    """If there are too few targets to settle the linkage, tidiness counts too."""
    problem = _problem(task)
    if len(task.counted) >= task.unknowns:
        return problem
    return replace(problem, residuals=lambda each: np.hstack([problem.residuals(each), _untidiness(task, each.values)]))


def _best(task: FunctionTask, designs: Designs, count: int) -> Designs:
    """The best few, with only one of any that are alike."""
    merits = Scored.of(_rough_problem(task), designs, samples=0).merits(_stiffness(task))
    ordered = designs[np.argsort(merits, kind="stable")]
    cells = np.round(np.hstack([ordered.values % (2 * np.pi), ordered.signs]) / _ALIKE)
    _, firsts = np.unique(cells, axis=0, return_index=True)
    return ordered[np.sort(firsts)[:count]]


def _polished(task: FunctionTask, designs: Designs, control: Control) -> Designs:
    """The one design that is best when all are polished. Raises a LinkageError if none keeps the limits."""
    iterations = _ROUGH_ITERATIONS if control.stopped else _POLISH_ITERATIONS
    how = Refinement(iterations, _stiffness(task), tolerance=_POLISH_TOLERANCE, one_is_enough=False)
    scored = refine_to_constraints(_problem(task), designs, how, lambda _: True)
    sound = scored[np.all(scored.clearances + MARGIN >= 0, axis=1)]
    if not len(sound.designs):
        raise _refusal(task)
    tied = sound.designs[sound.objectives <= sound.objectives.min() * (1 + _TIED) + _EXACT**2]
    # A spherical linkage has twins with pins at the antipodes: take the one with short arcs.
    bulk = _squares(_untidiness(task, tied.values)) + _SHORT_ARCS_WEIGHT * task.lengths(tied.values).sum(axis=0)
    return tied[[np.argmin(bulk)]]


def _refusal(task: FunctionTask) -> LinkageError:
    low, high = task.travel
    cause = (
        f"no four-bar was found that keeps a transmission angle of {task.transmission:g} deg through "
        f"{high - low:g} deg of input, with links in a proportion of at most {task.proportion:g}"
    )
    remedy = "Lower TRANSMISSION, or raise PROPORTION"
    if task.limits.rotatable:
        remedy += ", or remove ROTATABLE"
    if task.site.binds_shape:
        cause += f", and keeps {listed([str(each) for each in task.site.constraints])}"
        remedy += ", or ease those limits"
    return cannot(cause, remedy)
