"""What robustness costs and what it buys. Only the part on show is worked out."""

from sbrp_ui.navigation import EVIDENCE
from sbrp_ui.page import page
from sbrp_ui.panels.evidence import breaking, observed, price, stress
from sbrp_ui.panels.evidence.choices import choose_part

PARTS = {
    "Stress test": stress.show,
    "Breaking point": breaking.show,
    "Price of robustness": price.show,
    "Observed times": observed.show,
}

with page(EVIDENCE, "What robustness costs, and what it buys."):
    PARTS[choose_part(list(PARTS))]()
