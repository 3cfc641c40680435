// The readout's screen and loudspeaker. What is said, and when, the server decides.

import { byId, element, handler, pause, remembered, request } from "./page.js";

const KEPT = 200;
const LONG = 60;
const PATIENCE_MILLISECONDS = 9000;
const readout = byId("readout");
const keys = JSON.parse(readout.dataset.keys);
const voice = byId("voice");
const context = new AudioContext();
const playing = new Set();
let playingUntil = 0;

async function say(bytes) {
  if (!voice.checked || context.state !== "running") return;
  const source = new AudioBufferSourceNode(context, { buffer: await context.decodeAudioData(bytes) });
  playingUntil = Math.max(playingUntil, context.currentTime);
  source.connect(context.destination);
  source.start(playingUntil);
  source.onended = () => playing.delete(source);
  playingUntil += source.buffer.duration;
  playing.add(source);
}

function hush() {
  for (const source of playing) source.stop();
  playingUntil = 0;
}

function offerSound() {
  byId("wake").hidden = !voice.checked || context.state === "running";
}

function trimmed(list, most, end) {
  while (list.children.length > most) list[end].remove();
}

function record({ kind, name, time }) {
  const clock = element("time", { dateTime: time }, new Date(time).toLocaleTimeString("de-DE"));
  byId("history").prepend(element("li", { className: kind === "emergency" ? "urgent" : "" }, clock, " ", name));
  trimmed(byId("history"), KEPT, "lastChild");
  // It stays until the silence key, however many calls follow.
  if (kind === "emergency") Object.assign(byId("emergency"), { hidden: false, textContent: `${clock.textContent} ${name}` });
}

function show({ kind, text, name, details = "" }) {
  const isUrgent = kind === "emergency" || kind === "lost";
  // A line break within 83-12-2 would make two names of one.
  byId("name").replaceChildren(...name.split(" ").flatMap((word) => [element("span", {}, word), " "]));
  byId("details").textContent = details;
  readout.classList.toggle("urgent", isUrgent);
  readout.classList.toggle("long", name.length > LONG);
  const region = byId(isUrgent ? "urgent" : "polite");
  region.append(element("p", {}, text));
  trimmed(region, isUrgent ? 1 : 5, "firstChild");
}

async function act({ type, shown, wav }) {
  if (type === "stop") hush();
  if (type === "sound") await say(Uint8Array.from(atob(wav), (char) => char.charCodeAt(0)).buffer);
  if (type !== "show") return;
  if (shown.kind !== "status") show(shown);
  if (shown.kind === "call" || shown.kind === "emergency") record(shown);
}

function press(command) {
  if (command === "silence") byId("emergency").hidden = true;
  handler(() => request("POST", `/api/console/commands/${command}`))();
}

async function follow() {
  let position, warning;
  let isLost = false;
  for (;;) {
    try {
      if (!position) {
        position = await request("GET", "/api/console");
        byId("history").replaceChildren();
        position.history.slice(-KEPT).forEach(record);
        if (position.history.length) show(position.history.at(-1));
        request("GET", "/api/console/warning").then((sound) => { warning = sound; }, () => {});
      }
      const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
      const news = await request("GET", `/api/console/events?after=${position.last}`, undefined, signal);
      if (isLost) press("state");
      isLost = false;
      // After a restart of the server, the numbers begin anew.
      const isSame = news.epoch === position.epoch;
      position = { epoch: news.epoch, last: isSame ? news.last : 0 };
      for (const event of isSame ? news.events : []) await act(event);
    } catch (error) {
      if (!isLost) {
        const name = "Achtung, Verbindung verloren";
        show({ kind: "lost", name, text: name, details: error.message });
        if (warning) say(await warning.arrayBuffer());
      }
      isLost = true;
      await pause(1);
    }
  }
}

readout.addEventListener("keydown", (event) => {
  const command = keys[event.key] ?? keys[event.key.toLowerCase()];
  if (!command || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  press(command);
});
for (const button of document.querySelectorAll("[data-command]")) {
  button.addEventListener("click", () => press(button.dataset.command));
}
byId("line").addEventListener("submit", handler(async ({ target }) => {
  await request("POST", "/api/console/lines", new Blob([target.elements.line.value], { type: "text/plain" }));
  target.reset();
}));

voice.checked = remembered("voice") ?? true;
voice.addEventListener("change", () => {
  remembered("voice", voice.checked);
  hush();
  offerSound();
});
// Browsers allow sound only once the user has pressed something.
for (const type of ["keydown", "click"]) document.addEventListener(type, () => context.resume());
context.addEventListener("statechange", offerSound);
offerSound();
readout.focus();
follow();
