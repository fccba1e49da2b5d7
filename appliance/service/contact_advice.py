"""What the box says to a caregiver about the electrodes."""

from collections.abc import Mapping

from appliance.i18n import N_, _

_TROUBLES = {
    "railed": N_("{name} has lost contact. Add gel under it."),
    "flat": N_("{name} gives no signal. Check that its lead is plugged in."),
    "noisy": N_("{name} is noisy. Press it to the scalp, add gel, and keep its lead still."),
    "mains": N_("{name} picks up mains hum. Add gel, and move power cables away from the head."),
}


def contact_advice(contacts: Mapping[str, str]) -> list[str]:
    bad = {name: contact for name, contact in contacts.items() if contact in _TROUBLES}
    if len(bad) == len(contacts) > 1:
        if set(bad.values()) == {"mains"}:
            return [
                _("Every electrode picks up mains hum. Check the ear clips, and move power cables.")
            ]
        return [_("No electrode has good contact. Check the two ear clips first.")]
    advice = [_(_TROUBLES[contact], name=name) for name, contact in bad.items()]
    usable = len(contacts) - sum(contact != "mains" for contact in bad.values())
    if len(contacts) > usable >= len(contacts) / 2:
        advice[-1] += " " + _("The box goes on with the other {count} electrodes.", count=usable)
    return advice
