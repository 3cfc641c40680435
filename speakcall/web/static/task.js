// Shows one task of a run, on its card and on the radio.

import { byId, element } from "./page.js";

const PLACES = 24;
const FIELD_LABELS = { transmission: "Oder den Funkspruch tippen", text: "Antwort" };

export function showTask(task, onChoice) {
  const again = task.retry ? " · zweiter Versuch, zählt nicht" : "";
  byId("count").textContent = `Aufgabe ${task.number} von ${task.total}${again}`;
  if (!task.retry) byId("progress").value = task.number - 1;
  for (const part of ["situation", "own", "instruction", "shown"]) byId(part).textContent = task[part];
  byId("own-line").hidden = !task.own;
  byId("listen-line").hidden = !task.has_sound;
  byId("transcript").replaceChildren(...task.transcript.map((line) => element("p", {}, `Funk: „${line.text}“`)));
  byId("hints").replaceChildren();
  const choices = task.answer === "choice" ? task.choices : [];
  byId("choices").replaceChildren(...choices.map(({ key, label }) => (
    element("button", { type: "button", value: key, onclick: () => onChoice(key) }, label)
  )));
  byId("opta").replaceChildren(...[...task.display.padEnd(PLACES)].map((char) => element("span", {}, char)));
  byId("opta").setAttribute("aria-label", task.display ? `OPTA: ${[...task.display].join(" ")}` : "Anzeige leer");
  byId("typed-label").textContent = FIELD_LABELS[task.answer] ?? "Oder den Status tippen";
  offerAnswers(task);
}

/** With `null`, nothing can be answered. */
export function offerAnswers(task) {
  byId("typed").hidden = !task || task.answer === "choice";
  byId("talk").disabled = task?.answer !== "transmission";
  byId("skip").hidden = !task;
  byId("hint").hidden = !task?.hints.length;
  byId("mute").hidden = !task;
  for (const key of byId("keys").children) key.disabled = task?.answer !== "status";
  for (const choice of byId("choices").children) choice.disabled = !task;
}

export function showNextHint(task) {
  const list = byId("hints");
  const hint = task.hints[list.children.length];
  if (hint) list.append(element("li", {}, hint));
}

export function showOnAir(text) {
  byId("air").textContent = text;
}
