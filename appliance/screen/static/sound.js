// Tones, the call bell, the alarm and speech. All are made in the browser.

export const audio = new AudioContext();

const TUNES = {
  go: [880],
  rest: [330],
  press: [660],
  wrong: [220, 185],
  held: [990, 990],
  reached: [523, 659, 784],
  dot: [660],
  coming: [523, 659, 784, 1047],
  remind: [587, 440, 587],
};
const RING_EVERY_MS = 2000;
const SWELL_RINGS = 15; // the alarm reaches its full volume in half a minute
const RINGS = {
  call: () => [880, 660].forEach((hz, i) => tone(hz, 1.1, 0.45 * i, 0.9)),
  alarm(count) {
    const volume = 0.06 * 10 ** Math.min(count / SWELL_RINGS, 1);
    for (const delay of [0, 0.22, 0.44, 0.9, 1.12]) tone(520, 0.3, delay, volume, "square");
  },
};

let ringing = null;
let bell = null;
let hasSpoken = false;

// The kiosk leaves the sound card to the daemon, so no touch can make it sound.
export const hasNoSound = location.hash === "#mute";
export const isMuted = () => hasNoSound || audio.state !== "running";

// Outside a kiosk, a browser keeps silent until a gesture. For a finger, that is when it lifts.
export function onGesture(act) {
  for (const type of ["pointerup", "touchend", "click", "keydown"]) {
    addEventListener(type, act, { capture: true });
  }
}

export function tone(hz, seconds, delay = 0, volume = 0.4, type = "triangle") {
  if (isMuted()) return;
  const start = audio.currentTime + delay;
  const wave = new OscillatorNode(audio, { frequency: hz, type });
  const loudness = new GainNode(audio, { gain: 0 });
  loudness.gain.setValueAtTime(volume, start).exponentialRampToValueAtTime(0.001, start + seconds);
  wave.connect(loudness).connect(audio.destination);
  wave.start(start);
  wave.stop(start + seconds);
}

export function playTune(name) {
  TUNES[name]?.forEach((hz, i) => tone(hz, 0.35, 0.14 * i));
}

// Keep sounding "call" or "alarm"; null stops.
export function ring(kind) {
  if (kind === ringing) return;
  ringing = kind;
  clearInterval(bell);
  if (!kind) return;
  let count = 0;
  const once = () => RINGS[kind](count++);
  bell = setInterval(once, RING_EVERY_MS);
  once();
}

// Resolves when the text has been said, or could not be.
export function speak(text, language, volume = 1) {
  return new Promise((done) => {
    // Other voices send the text to a server.
    const voices = window.speechSynthesis?.getVoices();
    const local = voices?.filter((voice) => voice.localService);
    if (!voices || (voices.length && !local.length)) return done();
    const words = new SpeechSynthesisUtterance(text);
    words.lang = language;
    words.volume = volume;
    words.voice = local.find((voice) => voice.lang.startsWith(language)) ?? local[0] ?? null;
    words.onend = words.onerror = done;
    setTimeout(done, 5000 + 150 * text.length); // a voice that hangs fires neither
    speechSynthesis.speak(words);
  });
}

// iOS speaks later only if it has once been asked to within a gesture.
function unlockSpeech() {
  if (hasSpoken || !navigator.userActivation?.isActive) return;
  hasSpoken = true;
  speak("", "en");
}

if (navigator.audioSession) navigator.audioSession.type = "playback"; // past iOS's mute switch
onGesture(() => audio.resume());
onGesture(unlockSpeech);
document.addEventListener("visibilitychange", () => document.hidden || audio.resume());
