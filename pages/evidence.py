from sbrp_ui.navigation import EVIDENCE
from sbrp_ui.page import page

with page(EVIDENCE, ""):
    pass
