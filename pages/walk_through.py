from sbrp_ui.navigation import WALK_THROUGH
from sbrp_ui.page import page

with page(WALK_THROUGH, ""):
    pass
