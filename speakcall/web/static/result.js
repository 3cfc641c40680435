import { handler, reload, request } from "./page.js";

for (const form of document.querySelectorAll("[data-overrule]")) {
  form.addEventListener("submit", handler(async ({ submitter }) => {
    await request("PUT", form.dataset.overrule, { verdict: submitter.value || null, note: form.elements.note.value });
    reload();
  }));
}
