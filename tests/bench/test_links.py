"""Every link in a run's description opens its file in MLflow's own UI, which the test serves on loopback."""

import io
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from fecgbench.cli.main import main

FIGURES = ["łódź [a] (1).png", "snr_db=10,channels=1+4/boxplots.png"]
REPORT = f"""
from PIL import Image

def write(folder):
    for width, name in enumerate({FIGURES!r}, 1):
        (folder / name).parent.mkdir(exist_ok=True)
        Image.new("L", (width, 1)).save(folder / name)
"""


@contextmanager
def ui():
    """Yield the link to the last run that `fecgbench ui` prints."""
    command = [sys.executable, "-m", "fecgbench", "ui", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.terminate()


def follow_every_link(page, address):
    """All in one tab, since the UI takes seconds to load in a new one."""
    page.goto(address)
    links = page.locator('a[href*="/artifacts/"], a[href*="get-artifact"]')
    links.first.wait_for()
    assert links.all_text_contents() == [*FIGURES, "report.html"]
    accented, boxplots, report = links.evaluate_all("links => links.map(link => link.href)")

    assert Image.open(io.BytesIO(page.request.get(accented).body())).width == 1
    page.goto(boxplots)
    image = page.get_by_alt_text(FIGURES[1])
    assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") == 2
    page.goto(address)  # The UI reads a file's name only when its list of files opens.
    links.first.wait_for()
    page.goto(report)
    page.frame_locator("iframe").get_by_text("finder").first.wait_for(state="attached")


def test_links_open_in_a_renamed_folder_and_on_a_tracking_server(lab, store, browser, monkeypatch, capsys):
    lab.write("figures.py", REPORT)
    run = lab.arguments("report=figures.py:write", "records=1", "channels=3", "engine=debug")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    Path("before").mkdir()
    store.rename("before" / store)
    monkeypatch.chdir("before")
    assert main(run) == 0
    monkeypatch.chdir(lab.folder)
    monkeypatch.chdir(Path("before").rename("after"))
    with ui() as last_run, browser.new_page() as page:
        page.set_default_timeout(120_000)
        follow_every_link(page, last_run)

        # A new experiment on the server keeps its files there, and a run sends them over HTTP.
        server = last_run.partition("/#")[0]
        assert main([*run, f"mlflow.uri={server}", "mlflow.experiment=shared"]) == 0
        run_id = re.search(r"run (\w+) on the tracking server", capsys.readouterr().out)[1]
        follow_every_link(page, f"{server}/#/experiments/2/runs/{run_id}?workflowType=machine_learning")
    assert not (lab.folder / "before").exists()
