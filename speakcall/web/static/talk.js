// The talk key: held down, or latched by a short press. F2 is no key of any navigation.

import { Microphone } from "./microphone.js";
import { byId, handler } from "./page.js";
import { stop } from "./sound.js";

const KEY = "F2";
const LATCH_MILLISECONDS = 400;
const LONGEST_SECONDS = 28;

export function tell(text) {
  byId("talk-status").textContent = text;
}

/** `send` gets each recording. `mayTalk` can refuse, and `onChange` follows the key. */
export function talkKey(send, { mayTalk = () => true, onChange = () => {} } = {}) {
  const button = byId("talk");
  const microphone = new Microphone((level) => { byId("level").value = level; });
  let isOn = false;
  let pressedAt = null;
  let limit;

  function show(on) {
    isOn = on;
    clearTimeout(limit);
    button.setAttribute("aria-pressed", on);
    tell("");
    onChange(on);
  }

  const begin = handler(async () => {
    stop();
    await microphone.start();
    show(true);
    limit = setTimeout(end, 1000 * LONGEST_SECONDS);
  });
  let isSending = false;
  const end = handler(async () => {
    show(false);
    isSending = true;
    try {
      await send(await microphone.stop());
    } finally {
      isSending = false;
    }
  });

  function press() {
    if (isOn) return end();
    if (isSending || button.disabled || !mayTalk()) return;
    pressedAt = performance.now();
    begin();
  }

  function release() {
    if (isOn && pressedAt !== null && performance.now() - pressedAt > LATCH_MILLISECONDS) end();
    pressedAt = null;
  }

  button.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    press();
  });
  for (const ending of ["pointerup", "pointercancel"]) button.addEventListener(ending, release);
  button.addEventListener("contextmenu", (event) => event.preventDefault());
  // A screen reader clicks without pressing anything.
  button.addEventListener("click", (event) => {
    if (event.detail !== 0) return;
    press();
    release();
  });
  for (const [type, act] of [["keydown", press], ["keyup", release]]) {
    document.addEventListener(type, (event) => {
      if (event.key !== KEY && !(event.target === button && event.key === " ")) return;
      event.preventDefault();
      if (!event.repeat) act();
    });
  }
  const cancel = () => {
    if (!isOn) return;
    microphone.cancel();
    show(false);
  };
  document.addEventListener("keydown", ({ key }) => key === "Escape" && cancel());
  return cancel;
}
