"""The results as a script reads them: attributes in the deck's units, and the keys that each deck gives."""

import subprocess
import sys

import numpy as np
import pytest

import psalm_tui as psalm
from tests.support import example, four_bar


def result_of(more):
    text = four_bar("50 300 200 280", more=f"UNITS mm\nBEAM COUPLER RECTANGLE 20 3 STEEL\n{more}")
    return psalm.run(psalm.parse(text)).steps[0]


def test_forces_have_attributes_in_the_decks_units():
    result = result_of("SPEED 600\nPOSITIONS 0 TO 360 BY 1\nFORCES")
    on_crank = result.pins["B"]["CRANK"]
    crank = 0.05 * np.exp(1j * np.radians(result.input))
    assert result.torque == pytest.approx(crank.imag * on_crank.x - crank.real * on_crank.y, abs=1e-9)
    assert abs(result.summary.working.torque.peak) == pytest.approx(np.abs(result.torque).max(), rel=1e-3)
    assert result.summary.working.travel == (0, 360)


def test_a_trade_off_runs_from_before_to_after():
    result = result_of("SPEED 600\nBALANCE PARTIAL")
    ends = [each.working.shaking_force.rms for each in (result.before, result.after)]
    assert result.trade_off.shaking_force[[0, -1]] == pytest.approx(ends)
    assert result.trade_off.mass[-1] == pytest.approx(sum(each.mass for each in result.counterweights))


def test_what_vibration_was_not_asked_for_is_none_and_has_no_key():
    result = result_of("SPEED 850\nVIBRATION")
    assert result.summary.stable
    assert result.speeds is None
    assert result.lightest is None
    assert not {"speeds", "lightest"} & set(result.json())


def test_a_search_that_finds_no_section_gives_null():
    assert result_of("SPEED 850\nALLOWED DEFLECTION 1e-9\nVIBRATION").json()["lightest"] is None


def test_forces_and_balance_do_not_load_scipy():
    script = (
        "import sys, psalm_tui as psalm\n"
        "assert all(psalm.run(psalm.parse(text)).steps for text in sys.argv[1:])\n"
        "assert 'scipy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, example("forces"), example("balance-partial")], check=True)
