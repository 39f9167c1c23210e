from sbrp_ui.navigation import leave_automatic_navigation

leave_automatic_navigation()
