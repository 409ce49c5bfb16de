"""A limit that a step cannot use is never passed over in silence."""

import pytest

import psalm_tui as psalm
from tests.support import example


@pytest.mark.parametrize("name", ["semicircle", "path-line", "guidance-lid"])
@pytest.mark.parametrize("block", ["SCALE CRANK 10", "PROPORTION 3"])
def test_a_search_that_has_lengths_to_go_by_warns_of_scale_and_proportion(name, block):
    (warning,) = psalm.check(psalm.parse(f"{example(name)}{block}\n"))
    assert warning.is_warning
    assert f"takes no notice of {block.split()[0]}" in warning.cause
