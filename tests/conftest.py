import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def _leave_the_users_stores_alone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stores")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FECGBENCH_CACHE", str(folder / "cache"))
        patch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{folder / 'mlflow.db'}")
        patch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
        yield


@pytest.fixture(scope="session")
def data_dir():
    """The folder of real recordings. Tests that use it skip when there is none."""
    if not os.environ.get("FECGBENCH_DATA"):
        pytest.skip("needs real recordings: set FECGBENCH_DATA")
    return Path(os.environ["FECGBENCH_DATA"]).resolve()
