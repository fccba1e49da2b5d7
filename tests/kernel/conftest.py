"""The tests in this folder are collected here but run in a virtual machine, which they share.

So they take no fixtures, and leave pytest unimported: it would cost seconds there.
"""

import shutil

import pytest

from tests.kernel.machine import booted


@pytest.fixture(scope="package", autouse=True)
def machine(tmp_path_factory, state_of):
    folder = tmp_path_factory.mktemp("machine")
    shutil.copytree(state_of("speller") / "profiles", folder / "given/profiles")
    with booted(folder) as machine:
        yield machine


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.live)


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    module = f"tests.kernel.{pyfuncitem.path.stem}"
    if failure := pyfuncitem.funcargs["machine"].run(module, pyfuncitem.name):
        pytest.fail(failure, pytrace=False)
    return True
