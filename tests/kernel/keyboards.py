"""What any output that appears as a keyboard and a mouse must do. The host is set to German."""

from appliance.actions import Click, Key, Point, Text


def types_chords_and_clicks(outputs, host):
    outputs.send(Text("zZ@é\b\n"))
    host.expect(
        "+Y -Y +LEFTSHIFT +Y -LEFTSHIFT -Y +RIGHTALT +Q -RIGHTALT -Q +EQUAL -EQUAL +E -E "
        "+BACKSPACE -BACKSPACE +ENTER -ENTER"
    )
    outputs.send(Key("ctrl+f13"))
    host.expect("+LEFTCTRL +F13 -LEFTCTRL -F13")
    outputs.send(Click("right"))
    host.expect("+BTN_RIGHT -BTN_RIGHT")
    outputs.send(Point(1.0, 0.25))
    outputs.send(Click(double=True))
    host.expect("ABS_X=32767 ABS_Y=8192 +BTN_LEFT -BTN_LEFT +BTN_LEFT -BTN_LEFT")
    assert outputs.take_dropped() == []
