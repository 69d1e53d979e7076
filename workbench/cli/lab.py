"""``workbench lab``"""

from __future__ import annotations

import json
import shutil
from pathlib import Path

from workbench.cli.serving import HOST, Folder, NoBrowser, Port, serving
from workbench.formats.saving.atomic import replacing
from workbench.samples.shipped import shipped

START_PAGE = "00_start.ipynb"

# Defaults that the user's own settings still override. Windowing would detach panels off screen.
_DEFAULTS = {
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false"},
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
}


def command(folder: Folder = Path("lab"), port: Port = None, no_browser: NoBrowser = False) -> None:
    """Put the notebooks and sample data in DIR, never overwriting, and open JupyterLab."""
    furnish(folder)
    from jupyterlab.labapp import LabApp

    with serving(f"lab/tree/{START_PAGE}", port, browser=not no_browser) as server:
        (server.scratch / "overrides.json").write_text(json.dumps(_DEFAULTS), "utf-8")
        LabApp.launch_instance(
            [
                f"--ServerApp.root_dir={folder.resolve()}",
                f"--ServerApp.ip={HOST}",
                f"--ServerApp.port={server.port}",
                "--ServerApp.port_retries=0",
                "--ServerApp.allow_root=True",
                "--ServerApp.answer_yes=True",
                "--ServerApp.log_level=ERROR",
                "--LabApp.log_level=ERROR",
                f"--IdentityProvider.token={server.token}",
                f"--LabApp.app_settings_dir={server.scratch}",
                # Each of these would otherwise call a server on the internet.
                "--LabApp.news_url=None",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
                "--LabApp.extension_manager=readonly",
                "--no-browser",
            ]
        )


def furnish(folder: Path) -> None:
    """Copy in whatever the folder lacks."""
    samples = shipped("sample_data")
    copies = {path: folder / path.name for path in shipped("notebooks").glob("*.ipynb")}
    for path in filter(Path.is_file, samples.rglob("*")):
        copies[path] = folder / "sample_data" / path.relative_to(samples)
    for source, target in copies.items():
        if not target.exists():
            with replacing(target, keep=False) as scratch:
                shutil.copyfile(source, scratch)
