"""Rigid-body guidance: the type and the size of a four-link mechanism, from poses alone.

`survey` finds the dyads that the poses call for, and `propose_linkages` joins them into linkages.
"""

from psalm_tui.design.guidance.assessment import Proposal
from psalm_tui.design.guidance.dyad_survey import Survey, survey
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.gamma import GammaField
from psalm_tui.design.guidance.poses import Poses
from psalm_tui.design.guidance.proposing import propose_linkages

__all__ = ["Dyad", "GammaField", "Poses", "Proposal", "Survey", "propose_linkages", "survey"]
