"""VIBRATION against Exudyn's nonlinear beam, and the speed of FORCES, BALANCE and a sweep."""

import cmath
import math
from functools import partial

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck.loads import loading_of
from psalm_tui.deck.loads.beams import beams_of
from psalm_tui.dynamics.vibration.model import periodic_model
from psalm_tui.dynamics.vibration.response import response_at
from tests.bench.timing import best_seconds
from tests.dynamics.machines import linkage_of, with_masses
from tests.support import four_bar

MODULUS, DENSITY, WIDTH, DEPTH, LENGTH, CRANK, DAMPING = 207e9, 7850, 0.02, 0.003, 0.3, 0.05, 0.02
BEAM = f"UNITS m\nBEAM COUPLER RECTANGLE {WIDTH} {DEPTH} {MODULUS} {DENSITY}\nPOSITIONS 0 TO 360 BY 1\n"
MACHINES = {
    "four-bar": four_bar("0.05 0.30 0.20 0.28", more=f"{BEAM}MASSES ROCKER 0 0.004 D"),
    "slider-crank": "LOOPS A B C D\nLINKS CRANK COUPLER PISTON FRAME\nLENGTHS 0.05 0.3 > 0\nANGLES . . . 270\n"
    f"CLOSURES +\n{BEAM}MASSES PISTON 0.2 0 C\n",
}
ELEMENTS, STEPS_A_TURN = 8, 360
RUN_UP, SETTLING = 0.15, 0.5
"""Seconds. In that time the first mode's transient falls to under a hundredth."""


def timed(text, repeats=7):
    """The least time that the deck's step takes, and its result."""
    deck = psalm.parse(text)
    return best_seconds(lambda: psalm.run(deck), repeats), psalm.run(deck)


def nonlinear_deflection(name, speed, pin):
    """Mid-span deflection over the last turn of a simulation that starts from rest, with its far end at `pin`."""
    exudyn = pytest.importorskip("exudyn")
    from exudyn import itemInterface as item
    from exudyn.beams import GenerateBeamElementsAlongLine

    container = exudyn.SystemContainer()
    system = container.AddSystem()
    ground = system.AddMarker(
        item.MarkerNodeCoordinate(nodeNumber=system.AddNode(item.NodePointGround()), coordinate=0)
    )
    line_mass, bending = DENSITY * WIDTH * DEPTH, MODULUS * WIDTH * DEPTH**3 / 12
    first = (math.pi / LENGTH) ** 2 * math.sqrt(bending / line_mass)
    cable = item.Cable2D(
        massPerLength=line_mass,
        bendingStiffness=bending,
        axialStiffness=MODULUS * WIDTH * DEPTH,
        bendingDamping=2 * DAMPING / first * bending,
    )
    nodes = GenerateBeamElementsAlongLine(system, [CRANK, 0, 0], [pin.real, pin.imag, 0], ELEMENTS, cable)["nodes"]

    def hold(node, coordinate, offset=0):
        marker = system.AddMarker(item.MarkerNodeCoordinate(nodeNumber=node, coordinate=coordinate))
        system.AddObject(item.CoordinateConstraint(markerNumbers=[ground, marker], offsetUserFunction=offset))

    def angle(t):
        ramp = t / 2 - RUN_UP / (2 * math.pi) * math.sin(math.pi * t / RUN_UP)
        return speed * (ramp if t < RUN_UP else t - RUN_UP / 2)

    def arm(pivot, end, inertia, node):
        reach = end - pivot
        turning = system.AddNode(item.Rigid2D(referenceCoordinates=[pivot.real, pivot.imag, cmath.phase(reach)]))
        body = system.AddObject(item.RigidBody2D(mass=1, inertia=inertia, nodeNumber=turning))
        tip = system.AddMarker(item.MarkerBodyPosition(bodyNumber=body, localPosition=[abs(reach), 0, 0]))
        system.AddObject(
            item.RevoluteJoint2D(markerNumbers=[tip, system.AddMarker(item.MarkerNodePosition(nodeNumber=node))])
        )
        hold(turning, 0)
        hold(turning, 1)
        return turning

    hold(arm(0j, CRANK + 0j, 1e-3, nodes[0]), 2, lambda _system, t, _item, _offset: angle(t))
    if name == "four-bar":
        arm(0.28 + 0j, pin, 0.004, nodes[-1])
    else:
        piston = system.AddNode(item.Point2D(referenceCoordinates=[pin.real, 0]))
        system.AddObject(item.MassPoint2D(mass=0.2, nodeNumber=piston))
        markers = [system.AddMarker(item.MarkerNodePosition(nodeNumber=node)) for node in (piston, nodes[-1])]
        system.AddObject(item.RevoluteJoint2D(markerNumbers=markers))
        hold(piston, 1)
    position = exudyn.OutputVariableType.Position
    sensors = [
        system.AddSensor(item.SensorNode(nodeNumber=node, storeInternal=True, outputVariableType=position))
        for node in (nodes[0], nodes[ELEMENTS // 2], nodes[-1])
    ]
    system.Assemble()
    settings, step = exudyn.SimulationSettings(), 2 * math.pi / speed / STEPS_A_TURN
    steps = int((RUN_UP + SETTLING) / step) + STEPS_A_TURN
    settings.timeIntegration.numberOfSteps, settings.timeIntegration.endTime = steps, steps * step
    settings.timeIntegration.generalizedAlpha.spectralRadius = 0.7
    settings.timeIntegration.newton.useModifiedNewton = True
    settings.timeIntegration.newton.relativeTolerance = settings.timeIntegration.newton.absoluteTolerance = 1e-5
    settings.solution.file.write, settings.solution.sensors.writePeriod = False, step
    settings.linearSolver.solverType = exudyn.LinearSolverType.EigenSparse
    system.SolveDynamic(settings)
    start, middle, end = (system.GetSensorStoredData(each)[-STEPS_A_TURN:, 1:3] @ [1, 1j] for each in sensors)
    return ((middle - start) / (end - start)).imag * abs(end - start)


@pytest.mark.parametrize("speed", [400, 850])
@pytest.mark.parametrize("name", MACHINES)
def test_against_a_nonlinear_beam(name, speed):
    """Each side builds its model and finds the deflection. The whole step also checks, summarises and draws."""
    step_seconds, done = timed(f"{MACHINES[name]}SPEED {speed}\nVIBRATION")
    deck, deflection = done.deck, done.steps[0]["deflection"]
    loading, (beam,) = loading_of(deck, without_beam="COUPLER"), beams_of(deck)
    simulate = partial(nonlinear_deflection, name, loading.speed, psalm.move(deck, [0]).point("C").position[0])
    theirs, their_seconds = simulate(), best_seconds(simulate, 3)
    ours = best_seconds(
        lambda: response_at(periodic_model(deck.mechanism, 0, loading, beam, DAMPING, 4), loading.speed)
    )
    errors = np.array([deflection.min() / theirs.min(), deflection.max() / theirs.max()]) - 1
    print(
        f"\n{name} at {speed} rev/min: Exudyn {1000 * theirs.min():.4f} to {1000 * theirs.max():.4f} mm in "
        f"{1000 * their_seconds:.0f} ms; ours within {abs(errors).max():.2%} in {1000 * ours:.1f} ms, "
        f"{their_seconds / ours:.0f} times as fast; the whole step {1000 * step_seconds:.0f} ms"
    )
    assert abs(errors).max() < 0.02
    assert their_seconds / ours >= 20


@pytest.mark.parametrize("damping", [0.02, 0.002])
def test_a_sweep_of_200_speeds(damping):
    seconds, done = timed(f"{MACHINES['four-bar']}SPEED 850\nDAMPING {damping}\nSPEEDS 15 TO 3000 BY 15\nVIBRATION", 3)
    print(f"\n200 speeds with damping {damping}, {len(done.steps[0]['unstable'])} bands and the chart: {seconds:.2f} s")
    assert seconds < 2


PINNED_TEN_BAR = """JOINTS
  A 0 0
  B 0 15
  C 90 70
  D 100 0
  E 50 90
  F 60 190
  G 170 180
  H 130 230
  I 230 290
  J 290 190
  K 170 310
  L 270 380
  M 360 300
MEMBERS
  FRAME A D G J M
  CRANK A B
  COUPLER B C E
  ROCKER D C
  ROD E F H
  LEVER G F
  TIE H I K
  ARM J I
  STAY K L
  BOOM M L
DRIVE CRANK
"""


@pytest.mark.parametrize(
    ("name", "step"),
    [("draw mechanism", "FORCES"), ("draw mechanism", "BALANCE PARTIAL"), ("pinned", "FORCES"), ("pinned", "BALANCE")],
)
def test_a_ten_bar_at_360_positions(name, step):
    """The draw mechanism's slides rule out full balance, so a ten-bar of pins stands in for it there."""
    linkage = PINNED_TEN_BAR if name == "pinned" else linkage_of("draw-mechanism").replace("POSITIONS", "#")
    seconds, done = timed(f"{with_masses(linkage)}POSITIONS 0 TO 359 BY 1\nSPEED 300\nGRAVITY\n{step}", 20)
    print(f"\n{step}, {name} ten-bar: {1000 * seconds:.1f} ms")
    assert done.failure is None
    assert seconds < 0.05
