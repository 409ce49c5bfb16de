"""The lightest section that keeps to what is ALLOWED."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from psalm_tui.control import Control
from psalm_tui.dynamics.vibration.sizing import SLENDERNESS, lightest
from psalm_tui.report import Facts, Item, figure
from psalm_tui.steps.dynamics.beam_study import BeamStudy
from psalm_tui.steps.dynamics.wording import amount, speed_text

_GOVERNING = {
    "deflection": "deflection: a lighter section bends too far",
    "stress": "stress: a lighter section is stressed too much",
    "buckling": "buckling: a lighter section has too small a factor",
    "stability": "stability: a lighter section is unstable",
    "slenderness": f"no limit: depths below 1/{SLENDERNESS[0]:g} of the length are not tried",
}


class Sized:
    def __init__(self, study: BeamStudy, control: Control) -> None:
        self.study, self.deck = study, study.deck
        running = np.array([] if study.speed is None else [study.speed])
        speeds = study.speeds if study.speeds.size else running
        self.low, self.high = speeds.min(), speeds.max()
        self.sizing = lightest(study.model, study.limits, speeds, running, control)
        self.beam = study.beam.scaled(self.sizing.scale) if self.sizing else study.beam
        self.is_complete = not control.stopped

    def warnings(self) -> Iterator[str]:
        study, where = self.study, "With the lightest section"
        if self.sizing:
            yield from study.stubby_cautions(self.beam, "The lightest section")
            yield from study.cautions(self.beam, self.sizing.deflection, self.sizing.stress, where)
        elif self.is_complete:
            yield (
                f"No section of this shape, up to a depth of 1/{SLENDERNESS[1]:g} of the length, keeps to what is "
                "ALLOWED and is stable. Allow more, lower the speed, or change the shape or the material."
            )

    def facts(self) -> Facts:
        deck, study, limits = self.deck, self.study, self.study.limits
        allowed = [
            f"{name} {amount(deck, value, quantity)}"
            for name, value, quantity in (
                ("deflection", limits.deflection, "length"),
                ("stress", limits.stress, "stress"),
            )
            if np.isfinite(value)
        ]
        allowed.append(f"buckling factor {limits.buckling:g}")
        speeds = f"from {speed_text(deck, self.low).split()[0]} to" if self.low < self.high else "only at"
        lines = [("Allowed", f"{', '.join(allowed)}; stable"), ("Checked", f"{speeds} {speed_text(deck, self.high)}")]
        if self.sizing:
            share = figure(100 * self.beam.body.mass / study.beam.body.mass, 3)
            lines += [
                ("Section", study.section_text(self.beam)),
                ("Mass", f"{amount(deck, self.beam.body.mass, 'mass')}, which is {share}% of the present one's"),
                ("Peak deflection", amount(deck, self.sizing.deflection, "length")),
                ("Peak stress", amount(deck, self.sizing.stress, "stress")),
                ("Buckling factor", study.margin_text(self.sizing.buckling)),
                ("Governed by", _GOVERNING[self.sizing.governed_by]),
            ]
        else:
            lines.append(("Section", "none" if self.is_complete else "not known: the search was stopped"))
        return Facts("THE LIGHTEST SECTION", lines)

    def items(self) -> Iterator[Item]:
        return iter(())

    def data(self) -> dict[str, Any]:
        if not self.sizing:
            return {"lightest": None}
        peaks = {
            "deflection": self.sizing.deflection,
            "stress": self.sizing.stress / self.deck.units.coherent("stress"),
            "buckling_factor": self.sizing.buckling.factor,
            "governed_by": self.sizing.governed_by,
        }
        return {"lightest": vars(self.beam.section) | {"mass": self.beam.body.mass} | peaks}
