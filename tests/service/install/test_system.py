import os

import pytest

from appliance.errors import ApplianceError
from appliance.service.install import system


@pytest.mark.parametrize(("uid", "advice"), [(1000, "sudo bci install"), (0, "--root DIR")])
def test_install_that_could_not_finish_is_refused(monkeypatch, uid, advice):
    monkeypatch.setattr(os, "geteuid", lambda: uid)
    monkeypatch.setattr(system, "runs_systemd", lambda: False)
    with pytest.raises(ApplianceError, match=advice):
        system.require("install")


def test_failing_program_is_quoted():
    with pytest.raises(ApplianceError, match="failed: no bus"):
        system.run("sh", "-c", "echo no bus >&2; exit 1")
