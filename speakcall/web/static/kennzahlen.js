// Uploads the instructor's table, and lists its faulty rows.

import { Refusal, byId, element, handler, remembered, request } from "./page.js";

const form = byId("table-form");

function showFaults(message) {
  const [opening, ...rows] = message.split("\n");
  const list = element("ul", { className: "findings" }, ...rows.map((row) => element("li", { className: "error" }, row)));
  byId("faults").replaceChildren(element("p", { className: "verdict fail" }, opening), ...(rows.length ? [list] : []));
  byId("faults").scrollIntoView({ block: "nearest" });
}

form.addEventListener("submit", handler(async () => {
  const { file: chooser, organisation, complete } = form.elements;
  const [file] = chooser.files;
  // A browser that is refused in the middle of an upload does not read the reason.
  if (file.size > form.dataset.limit) {
    throw new Refusal("too-large", `Die Datei ist größer als ${form.dataset.limit / 1e6} MB. Bitte nur die Kennzahlen in eine neue Datei kopieren.`);
  }
  if (form.dataset.question && !confirm(form.dataset.question)) return;
  byId("faults").replaceChildren();
  const query = new URLSearchParams({ name: file.name, organisation: organisation?.value ?? "", complete: complete.checked });
  try {
    await request("PUT", `${form.dataset.address}?${query}`, file);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // A browser cannot send a file that was saved anew after it was chosen.
    chooser.value = "";
    showFaults(error.message);
    return;
  }
  remembered("imported", true);
  location.reload();
}));

if (remembered("imported")) byId("result")?.focus();
remembered("imported", null);
