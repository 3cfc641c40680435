import { Refusal, byId, handler, request } from "./page.js";

const form = byId("lesson");
const rows = [...form.querySelectorAll(".part")];
const isChosen = (row) => row.querySelector("[type=checkbox]").checked;

function offerDetails() {
  for (const row of rows) {
    for (const detail of row.querySelectorAll("select, [type=number]")) detail.hidden = detail.disabled = !isChosen(row);
  }
}
form.addEventListener("change", offerDetails);
addEventListener("pageshow", offerDetails);

form.addEventListener("submit", handler(async ({ submitter }) => {
  const parts = rows.filter(isChosen).map((row) => ({
    drill: row.dataset.drill,
    count: Number(row.querySelector("[type=number]").value) || null,
    topic: row.querySelector("select")?.value || null,
  }));
  if (!parts.length) throw new Refusal("bad-option", "Bitte mindestens eine Übung ankreuzen.");
  if (submitter.value) {
    // With its seed in the address, a reload prints the same sheet.
    const seed = Math.floor(Math.random() * 1e6);
    return location.assign(`${submitter.value}?${new URLSearchParams({ parts: JSON.stringify(parts), seed })}`);
  }
  const { title, level, mark, exam, text } = form.elements;
  const options = { level: Number(level.value), pass_mark: Number(mark.value), exam: exam.checked };
  const lesson = await request("POST", "/api/lessons", { title: title.value, parts, options, allow_text: text.checked });
  location.assign(`/ausbilder?lesson=${lesson.id}`);
}));
