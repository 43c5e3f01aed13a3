import json
from pathlib import Path

import pytest
from fleet_logs import GEAR


@pytest.fixture
def life(cli):
    """life(*arguments) gives (status, the JSON object or None, stderr)."""

    def run(*arguments, gear=GEAR):
        status, out, err = cli("life", gear, *arguments, "--json")
        return status, json.loads(out) if out else None, err

    return run


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path()
