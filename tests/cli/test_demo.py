import subprocess
import sys
import sysconfig
import zipfile

from tests.needs import ROOT


def test_the_built_wheel_has_all_its_files_and_its_demo_types_the_text(tmp_path):
    """The wheel is unpacked away from the checkout, and borrows only the dependencies."""
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        files = (p for p in (ROOT / "appliance").rglob("*") if p.is_file() and p.suffix != ".pyc")
        assert {str(path.relative_to(ROOT)) for path in files} <= set(wheel.namelist())
    environment = {"PYTHONPATH": f"{tmp_path / 'site'}:{sysconfig.get_path('purelib')}"}
    command = [sys.executable, "-S", "-m", "appliance", "demo", "--fast", "--text", "HELLO WORLD"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "HELLO WORLD", done.stderr
    assert "Selections made meanwhile: 0." in done.stdout


def test_the_demo_says_which_character_it_cannot_type(bci):
    status, _, err = bci("demo", "--fast", "--text", "A☃")
    assert status == 1
    assert "☃" in err
