import tomllib

from sbrp_ui.launch import APP_FOLDER, server_arguments


def test_streamlit_run_stays_private():
    config = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text("utf-8"))
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"]["gatherUsageStats"] is False


def test_sbrp_app_stays_private_whatever_the_environment_says():
    arguments = server_arguments(port=None, open_browser=True)
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} <= set(arguments)
