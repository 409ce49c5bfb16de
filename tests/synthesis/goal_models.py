"""The goal examples, modelled afresh by trigonometry, with none of the package's code.

Each model gives, for the values of the deck's VARY: the objective to make least, the clearances, and the misses of
its equalities. Run with an example's name, this prints what SciPy's differential evolution finds for it.
"""

import sys
from typing import NamedTuple

import numpy as np
from scipy.optimize import differential_evolution, minimize_scalar

GRAVITY = 9.80665


def degrees_between(low, high):
    return np.radians(np.linspace(low, high, 721))


def dyad(start, first, second, end, side):
    """The pin between two links, and their worst transmission angle; 0 if they cannot join."""
    span = abs(end - start)
    corner = np.arccos(np.clip((first**2 + span**2 - second**2) / (2 * first * span), -1, 1))
    cosine = np.abs(first**2 + second**2 - span**2).max() / (2 * first * second)
    return start + first * (end - start) / span * np.exp(1j * side * corner), np.degrees(np.arccos(min(cosine, 1)))


def quick_return(crank, coupler, frame):
    """From the two limit positions, where crank and coupler are in line."""
    reach = np.array([coupler + crank, abs(coupler - crank)])
    rocker = np.arccos(np.clip((frame**2 + 100**2 - reach**2) / (200 * frame), -1, 1))
    at_crank = np.arccos(np.clip((frame**2 + reach**2 - 100**2) / (2 * frame * reach), -1, 1))
    advance = abs(at_crank[0] - at_crank[1])
    _, angle = dyad(np.array([crank, -crank]) + 0j, coupler, 100, frame, 1)
    ratio = (np.pi + advance) / (np.pi - advance + 1e-12)
    return -angle, [angle / 10 - 1, 1 - crank / frame], [np.degrees(rocker[0] - rocker[1]) / 60 - 1, ratio / 1.2 - 1]


def hinge_torque(mass, anchor, eye, pull):
    """In N m, by moments. `pull` is the tension between the anchor and the lid's eye."""
    weight = mass * GRAVITY * 350 * np.cos(np.angle(eye))
    return (weight - pull * (eye.conjugate() * (anchor - eye)).imag / abs(anchor - eye)) / 1000


def gas_strut(x, y, arm):
    eye = arm * np.exp(1j * degrees_between(0, 70))
    length = abs(eye - complex(x, y))
    return (
        np.abs(hinge_torque(15, complex(x, y), eye, -400)).max(),
        [length.min() / 260 - 1, 1 - length.max() / 440],
        [],
    )


def balanced_lid(x, rate, free_length):
    eye = 180 * np.exp(1j * degrees_between(0, 80))
    anchor = complex(x, 220)
    return np.abs(hinge_torque(20, anchor, eye, rate * (abs(anchor - eye) - free_length))).max(), [], []


def toggle_clamp(handle, link):
    def reach(angle):
        return np.sqrt(np.maximum(link**2 - (handle * np.sin(angle)) ** 2, 1e-9))

    far, near = (handle * np.cos(angle) + reach(angle) for angle in np.radians([5, 90]))
    last = degrees_between(5, 15)
    rate = handle * np.sin(last) * (1 + handle * np.cos(last) / reach(last))
    return -1000 / rate.max(), [(far - near) / 40 - 1, 1 - far / 150, np.cos(np.pi / 6) - handle / link], []


def dwell(rod, output, x, y):
    crank = 40 * np.exp(1j * degrees_between(0, 360))
    pin, _ = dyad(crank, abs(60 + 90j), 90, 100, 1)
    point = crank + (pin - crank) * (20 + 110j) / (60 + 90j)
    end, angle = dyad(point, rod, output, complex(x, y), -1)
    turn = np.degrees(np.unwrap(np.angle(end - complex(x, y))))
    return np.ptp(turn[360:541]), [np.ptp(turn) / 30 - 1, angle / 30 - 1], []


def straight_stroke(crank, coupler, frame):
    pin = crank * np.exp(1j * degrees_between(0, 360))
    middle, angle = dyad(pin, coupler, coupler, frame, 1)
    path = (2 * middle - pin)[180:541]
    tilted = minimize_scalar(
        lambda tilt: np.ptp((path * np.exp(1j * tilt)).imag), bounds=(-0.01, 0.01), method="bounded"
    )
    return min(tilted.fun, np.ptp(path.imag)), [np.ptp(path.real) / 100 - 1, angle / 20 - 1], []


class Example(NamedTuple):
    """`best` is the least objective known for the model."""

    model: object
    bounds: list
    best: float


EXAMPLES = {
    "goal-quick-return": Example(quick_return, [(4, 400)] * 3, -40.315),
    "goal-gas-strut": Example(gas_strut, [(-100, 300), (-300, -40), (100, 600)], 2.08647),
    "goal-balanced-lid": Example(balanced_lid, [(-100, 100), (0, 15), (0, 700)], 0.0),
    "goal-toggle-clamp": Example(toggle_clamp, [(10, 100), (10, 150)], -85.92),
    "goal-dwell": Example(dwell, [(40, 250), (60, 200), (-200, 300), (-200, 300)], 1.33521),
    "goal-straight-stroke": Example(straight_stroke, [(10, 50), (30, 150), (20, 150)], 0.08925),
}


def shortfall(clearances, misses):
    return sum(max(-each, 0.0) for each in clearances) + sum(map(abs, misses))


def evolved(name, **options):
    """The objective and the shortfall that differential evolution reaches, with the constraints as an exact penalty."""
    model, bounds, best = EXAMPLES[name]

    def merit(values):
        objective, clearances, misses = model(*values)
        return objective + 20 * max(abs(best), 1) * shortfall(clearances, misses)

    objective, clearances, misses = model(*differential_evolution(merit, bounds, **options).x)
    return objective, shortfall(clearances, misses)


if __name__ == "__main__":
    print(*evolved(sys.argv[1], rng=int(sys.argv[2])))
