from sbrp_ui.navigation import EDIT_ROUTES
from sbrp_ui.page import page

with page(EDIT_ROUTES, ""):
    pass
