import { Refusal, byId, handler, reload, request } from "./page.js";

const form = byId("fleet-form");

form.addEventListener("submit", handler(async () => {
  const [file] = form.elements.file.files;
  // A browser that is refused in the middle of an upload does not read the reason.
  if (file.size > form.dataset.limit) {
    throw new Refusal("too-large", `Die Datei ist größer als ${form.dataset.limit / 1e6} MB. Bitte nur die Fahrzeuge in eine neue Datei kopieren.`);
  }
  await request("PUT", `/api/fleet?name=${encodeURIComponent(file.name)}`, file);
  reload();
}));
