"""A map of ten thousand four-bars, as a whole process."""

import pytest

from tests.bench.timing import measured
from tests.support import four_bar

MOST_SECONDS = 2
MAP = "STUDY\n LENGTH B C 51 TO 150 BY 1\n LENGTH C D 51 TO 150 BY 1"


@pytest.mark.parametrize("measures", ["", "MEASURES DEFECT", "MEASURES\n SWING ROCKER\n TRANSMISSION"])
def test_a_hundred_by_a_hundred_study_takes_under_two_seconds(measures):
    text = four_bar("30 90 70 100", more=f"{measures}\n{MAP}")
    done = min((measured("-m", "psalm_tui", "run", "-", text=text) for _ in range(2)), key=lambda each: each.seconds)
    assert "of 10,000" in done.output, done.errors
    print(
        f"\n100 x 100 study, {' '.join(measures.split()) or 'the usual measures'}: {done.seconds:.2f} s, "
        f"{done.cpu_seconds:.2f} s of processor, {done.megabytes:.0f} MB"
    )
    assert done.seconds < MOST_SECONDS
