"""Running the dashboard in this process. As a module that is run, it is one worker of `relia --workers`."""

import runpy
import sys

from relia_ui.paths import ROOT
from relia_ui.serving.address import LOOPBACK, Address
from relia_ui.serving.lifeline import end_at_once, when_released


def run_streamlit(address: Address) -> None:
    """Do as `python -m streamlit run app.py` does. The other settings are in the .streamlit folder beside app.py."""
    options = [f"--server.address={address.host}", f"--server.port={address.port}", "--server.headless=true"]
    sys.argv = ["streamlit", "run", str(ROOT / "app.py"), *options]
    runpy.run_module("streamlit", run_name="__main__")


if __name__ == "__main__":
    when_released(end_at_once)
    run_streamlit(Address(LOOPBACK, int(sys.argv[1])))
