from tests.live import bci


def test_demo_types_the_text_and_calls_for_help():
    words = ["demo", "--mode", "gaze", "--fast", "--text", "Good tea", "--set", "gaze.repeats=8"]
    said = bci(*words).stdout.splitlines()
    assert said[-1] == "GOOD TEA"
    assert "And the other way. Calling for help: yes." in said
