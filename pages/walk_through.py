"""The classroom: the paper's method on its own example, a step a screen."""

from sbrp_ui.navigation import WALK_THROUGH
from sbrp_ui.page import page
from sbrp_ui.panels.walk_through import frame, session

with page(WALK_THROUGH, "The paper's example, solved as you watch."):
    walk = session.current()
    frame.fit_the_projector()
    frame.controls(walk)
    frame.screen(walk)
