// The few settings that matter from day to day.

import { api, apiAndRestart, button, field, form, h, select, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

const SIZES = [["normal", _("Normal")], ["large", _("Large")], ["largest", _("Largest")]];
const COLOURS = [["dark", _("Light on dark")], ["light", _("Dark on light")], ["yellow", _("Yellow on black")]];
const VOICES = { auto: _("The natural voice"), "espeak-ng": _("The simple voice") };

export async function show(root) {
  const stored = await api("settings");
  const fields = fieldsOf(stored);
  const before = read(fields);
  const then = async (text) => (await show(root), tell(text));
  const save = async () => {
    const changed = Object.entries(read(fields)).filter(([name, value]) => value !== before[name]);
    await apiAndRestart("settings", Object.fromEntries(changed));
    await then(_("Saved."));
  };
  const undo = async () => (await apiAndRestart("settings/undo", {}), then(_("The last change is undone.")));
  const fetchVoice = async () => {
    tell(_("Fetching the voice, which can take some minutes…"));
    await api("settings/fetch-voice", {});
    await then(_("The natural voice is ready."));
  };
  root.replaceChildren(
    h("p", { className: "warning" }, stored.refusal ?? ""),
    form(save, Object.values(fields).map((parts) => field(...parts)),
      h("div", { className: "row" }, h("button", { className: "primary" }, _("Save")), stored.can_undo && button(_("Undo"), undo)),
    ),
    h("div", { className: "stack" }, stored.lacks_voice && [
      h("p", {}, _("The natural voice is not on the box yet, so the simple one speaks. Fetching it needs the internet.")),
      button(_("Fetch the voice"), fetchVoice),
    ]),
  );
}

const read = (fields) => Object.fromEntries(Object.entries(fields).map(([name, [, control]]) => [name, control.value]));

// By name: the label, the control and a hint.
function fieldsOf({ values, speed, speeds, speech_volume, voices }) {
  const number = (value, min, max) => h("input", { type: "number", value, min, max, step: "any", required: true });
  const steps = speeds.map((step, i) => [step, step ? String(i + 1) : `${i + 1} · ${_("Normal")}`]);
  const minutes = [...new Set([0, 120, 300, 900, 3600, values.standby])].sort((a, b) => a - b);
  const after = (seconds) => (seconds ? _("After {n} minutes without use", { n: +(seconds / 60).toFixed(1) }) : _("Never"));
  const volume = h("input", { type: "range", min: 0, max: 100, value: speech_volume });
  return {
    ...(speed !== null && { speed: [_("Speed"), select(steps, speed), _("Higher is faster. It shortens pauses and dwell, never the flashes. The person can set it too.")] }),
    ...("pause" in values && { pause: [_("Pause after a choice, in seconds"), number(values.pause, 0.5, 15)] }),
    ...("dwell" in values && { dwell: [_("Dwell, in seconds"), number(values.dwell, 0, 10), _("How long a steady pointer or look takes to choose.")] }),
    standby: [_("Rest by itself"), select(minutes.map((seconds) => [seconds, after(seconds)]), values.standby), _("Set it only once the person has shown that they can wake the box.")],
    volume: [_("Volume"), volume, _("The bell and the alarm always stay loud enough to hear.")],
    voice: [_("Voice"), select(voices.map((name) => [name, VOICES[name] ?? name]), values.voice)],
    text_size: [_("Text size"), select(SIZES, values.text_size)],
    colours: [_("Colours"), select(COLOURS, values.colours)],
  };
}
