// Tones, the call bell and speech. All are made in the browser.

const audio = new AudioContext();
let bell = null;

// Outside a kiosk, a browser keeps silent until the page has been touched once.
for (const touch of ["pointerdown", "keydown"]) addEventListener(touch, () => audio.resume());

export const isMuted = () => audio.state !== "running";

export function tone(hz, seconds, delay = 0, volume = 0.4) {
  if (isMuted()) return;
  const start = audio.currentTime + delay;
  const wave = new OscillatorNode(audio, { frequency: hz, type: "triangle" });
  const loudness = new GainNode(audio, { gain: 0 });
  loudness.gain.setValueAtTime(volume, start).exponentialRampToValueAtTime(0.001, start + seconds);
  wave.connect(loudness).connect(audio.destination);
  wave.start(start);
  wave.stop(start + seconds);
}

export function ring(on) {
  if (on === (bell !== null)) return;
  const chime = () => [880, 660].forEach((hz, i) => tone(hz, 1.1, 0.45 * i, 0.9));
  clearInterval(bell);
  bell = on ? setInterval(chime, 2000) : null;
  if (on) chime();
}

export function speak(text, language) {
  const words = new SpeechSynthesisUtterance(text);
  words.lang = language;
  // Other voices send the text to a server.
  const voices = speechSynthesis.getVoices();
  const local = voices.filter((voice) => voice.localService);
  if (voices.length && !local.length) return;
  words.voice = local.find((voice) => voice.lang.startsWith(language)) ?? local[0] ?? null;
  speechSynthesis.speak(words);
}
