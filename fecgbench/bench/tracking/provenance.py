"""Which code ran: the commit and the packages' versions."""

import json
import platform
import subprocess
from importlib import metadata
from pathlib import Path

_CHECKOUT = Path(__file__).resolve().parents[3]


def commit_tags() -> dict[str, str]:
    """fecgbench's commit, from its checkout or from what pip noted, and that of the working folder."""
    noted = json.loads(metadata.distribution("fecgbench").read_text("direct_url.json") or "{}")
    own = _commit(_CHECKOUT) if (_CHECKOUT / ".git").exists() else noted.get("vcs_info", {}).get("commit_id")
    tags = {
        "fecgbench.version": metadata.version("fecgbench"),
        "fecgbench.commit": own,
        "mlflow.source.git.commit": _commit(Path.cwd()) or own,
    }
    return {name: value for name, value in tags.items() if value}


def package_versions() -> str:
    described = (package.metadata for package in metadata.distributions())
    lines = {f"{about['Name']}=={about['Version']}" for about in described}
    return "\n".join([f"# Python {platform.python_version()}", *sorted(lines, key=str.lower), ""])


def _commit(folder: Path) -> str | None:
    """Ends in -dirty if tracked files have been changed."""
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None
