from sbrp_ui.navigation import INTERVAL_LP
from sbrp_ui.page import page

with page(INTERVAL_LP, ""):
    pass
