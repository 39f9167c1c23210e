from sbrp_ui.navigation import WHAT_IFS
from sbrp_ui.page import page

with page(WHAT_IFS, ""):
    pass
