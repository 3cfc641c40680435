// The course of a run. The server holds its state, so a reload goes on where it stood.

import { byId, fragment, handler, patiently, remembered, request } from "./page.js";
import { play, stop } from "./sound.js";
import { talkKey, tell } from "./talk.js";
import { offerAnswers, showNextHint, showOnAir, showTask } from "./task.js";

const id = byId("run").dataset.run;
const api = `/api/runs/${id}`;
const field = byId("typed").elements.text;
const kept = (what, value) => remembered(`${id} ${task.turn} ${what}`, value);

let task;
let isSending = false;

async function receive(address) {
  showOnAir("Empfang");
  try {
    if (!(await play(address))) tell("Bitte auf „Funkspruch anhören“ drücken.");
  } finally {
    if (byId("air").textContent === "Empfang") showOnAir("Bereit");
  }
}

function listen() {
  if (task.has_sound) handler(() => receive(`${api}/turns/${task.turn}/sound`))();
}

function pose(next) {
  stop();
  if (!next) return location.replace(`/ergebnis/${id}`);
  task = next;
  byId("feedback").hidden = true;
  showTask(task, answerTyped);
  field.value = kept("draft") ?? "";
  byId("count").focus();
  listen();
}

async function showFeedback({ run, task: next, feedback }, recording) {
  const box = byId("feedback");
  box.innerHTML = await patiently(() => fragment(`/ueben/${id}/${feedback.turn}`), tell);
  tell("");
  offerAnswers(null);
  if (recording) {
    byId("attempt").dataset.play = URL.createObjectURL(recording);
    byId("attempt").hidden = false;
  }
  byId("next").addEventListener("click", () => {
    pose(next);
    if (feedback.outcome === "unsure" && !feedback.by_voice) field.value = feedback.said;
  });
  byId("give-up")?.addEventListener("click", handler(() => {
    task = next;
    return answer("skip");
  }));
  box.hidden = false;
  byId("headline").focus();
  box.scrollIntoView({ block: "nearest" });
  if (run.sound && feedback.reply.length) handler(() => receive(`${api}/turns/${feedback.turn}/sound?what=reply`))();
}

async function answer(kind, body) {
  if (isSending) return;
  isSending = true;
  cancelTalk();
  stop();
  try {
    const address = `${api}/turns/${task.turn}/${kind}`;
    const state = await patiently(() => request("POST", address, body), tell);
    const { outcome, headline, findings, reply } = state.feedback;
    kept("draft", null);
    if (["withheld", "repeated"].includes(outcome) && !findings.length && !reply.length) {
      tell(headline);
      pose(state.task);
    } else {
      await showFeedback(state, body instanceof Blob && body);
    }
  } catch (error) {
    tell("");
    if (error.code !== "stale-turn") throw error;
    await resume();
  } finally {
    isSending = false;
  }
}

const answerTyped = handler((text) => answer("text", { text, hinted: Boolean(kept("hinted")) }));

const cancelTalk = talkKey((recording) => {
  tell("Der Funkspruch wird ausgewertet …");
  return answer(`audio?hinted=${Boolean(kept("hinted"))}`, recording);
}, { mayTalk: () => !isSending, onChange: (on) => showOnAir(on ? "Senden" : "Bereit") });

async function resume() {
  pose((await patiently(() => request("GET", api), tell)).task);
}

byId("typed").addEventListener("submit", (event) => {
  event.preventDefault();
  answerTyped(field.value);
});
field.addEventListener("input", () => kept("draft", field.value));
for (const key of byId("keys").children) key.addEventListener("click", () => answerTyped(key.value));
byId("listen").addEventListener("click", () => {
  tell("");
  listen();
});
byId("hint").addEventListener("click", () => {
  kept("hinted", true);
  showNextHint(task);
});
byId("skip").addEventListener("click", handler(() => answer("skip")));
byId("mute").addEventListener("click", handler(async () => pose((await request("POST", `${api}/mute`)).task)));
byId("finish").addEventListener("click", handler(async ({ currentTarget }) => {
  if (currentTarget.dataset.confirm && !confirm(currentTarget.dataset.confirm)) return;
  await request("POST", `${api}/finish`);
  pose(null);
}));

handler(resume)();
