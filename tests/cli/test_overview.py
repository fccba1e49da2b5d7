from appliance.cli import COMMANDS


def test_bci_alone_lists_every_command_once_in_groups(bci):
    status, out, _ = bci()
    listed = [line.split()[0] for line in out.splitlines() if line.startswith("  ")]
    assert (status, sorted(listed)) == (0, COMMANDS)
    assert "For a caregiver, day to day:\n  status " in out
