// The WebSocket to the box. It answers the box's clock pings, and reconnects for ever.

import { language } from "/i18n.js";
import { isMuted } from "/sound.js";

const SILENCE_MS = 3000;
const RETRY_MS = 500;

// `address` gives the path, anew for each attempt.
export function connect(address, onMessage, onLost) {
  let socket, watchdog;

  function send(message) {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  }

  function lose() {
    clearTimeout(watchdog);
    socket.onclose = socket.onmessage = null;
    socket.close();
    onLost();
    setTimeout(open, RETRY_MS);
  }

  // A socket can stay open for minutes after the Wi-Fi has gone.
  function expectMore() {
    clearTimeout(watchdog);
    watchdog = setTimeout(lose, SILENCE_MS);
  }

  function open() {
    socket = new WebSocket(`ws://${location.host}${address()}`);
    socket.onclose = lose;
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (message.language && message.type !== "cue" && message.language !== language) location.reload();
      const echo = { type: "echo", sent: message.sent, at: performance.now(), sound: !isMuted() };
      if (message.type === "ping") send(echo);
      else onMessage(message);
      expectMore();
    };
    expectMore();
  }

  open();
  return send;
}
