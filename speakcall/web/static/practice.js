import { byId, handler, remembered, request } from "./page.js";

const form = byId("options");
const { level, exam, silent, keep } = form.elements;

const earlier = remembered("options");
if (earlier) [level.value, silent.checked, keep.checked] = earlier;
form.addEventListener("change", () => remembered("options", [level.value, silent.checked, keep.checked]));

const start = handler(async ({ currentTarget }) => {
  const { drill, topic, lesson } = currentTarget.dataset;
  const shared = { sound: !silent.checked, keep_audio: keep.checked };
  const options = { ...shared, level: Number(level.value), exam: exam.checked };
  const { run } = await (lesson
    ? request("POST", `/api/lessons/${lesson}/runs`, shared)
    : request("POST", "/api/runs", { parts: [{ drill, topic }], options }));
  location.assign(`/ueben/${run.id}`);
});

for (const button of document.querySelectorAll("[data-drill], [data-lesson]")) button.addEventListener("click", start);
