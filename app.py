"""The dashboard. Start it with `sbrp app` or `streamlit run app.py`."""

from sbrp_ui.navigation import navigate

navigate().run()
