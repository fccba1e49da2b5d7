from hypothesis import given
from hypothesis import strategies as st

from appliance.actions import Click, Point, Text
from appliance.drivers.output.backlog import CAPACITY, Backlog


def test_command_expires_after_a_second_without_progress():
    backlog = Backlog()
    backlog.put(Text("a"), 10.0)
    backlog.put(Text("b"), 10.5)
    assert backlog.expire(10.9) == []
    assert backlog.expire(11.1) == [Text("a")]


def test_command_waits_behind_a_working_output_but_not_for_ever():
    backlog = Backlog()
    backlog.put(Text("a"), 10.0)
    backlog.delivered(14.0)
    assert backlog.expire(14.1) == []
    backlog.delivered(15.1)
    assert backlog.expire(15.1) == [Text("a")]


def test_full_backlog_refuses_the_newest():
    backlog = Backlog()
    assert all(backlog.put(Text("a"), 0) for _ in range(CAPACITY))
    assert not backlog.put(Text("b"), 0)


@given(st.lists(st.builds(Point, st.floats(0, 1), st.floats(0, 1)) | st.just(Click())))
def test_only_the_last_move_before_each_click_and_at_the_end_is_kept(actions):
    backlog = Backlog()
    for action in actions:
        backlog.put(action, 0)
    pairs = zip(actions, [*actions[1:], Click()], strict=False)
    kept = [action for action, following in pairs if Click() in (action, following)]
    assert [job.action for job in iter(backlog.take, None)] == kept
