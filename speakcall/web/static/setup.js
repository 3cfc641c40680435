import { byId, handler, pause, reload, request } from "./page.js";
import { play } from "./sound.js";
import { talkKey, tell } from "./talk.js";

const saveState = handler(async () => {
  await request("PUT", "/api/setup/state", { state: byId("state-form").elements.state.value });
  reload();
});
byId("state-form")?.addEventListener("submit", saveState);

function showModel({ status, text, done, total }) {
  const bar = byId("model-bar");
  if (byId("model-text").textContent !== text) byId("model-text").textContent = text;
  bar.hidden = status !== "loading";
  if (total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
  byId("model-get").hidden = status === "ready";
  byId("model").classList.toggle("done", status === "ready");
}

const getModel = handler(async () => {
  let { model } = await request("POST", "/api/setup/model");
  for (showModel(model); model.status === "loading"; showModel(model)) {
    await pause(0.3);
    ({ model } = await request("GET", "/api/setup"));
  }
});
byId("model-get")?.addEventListener("click", getModel);
if (byId("model")?.dataset.status === "loading") getModel();

talkKey(async (recording) => {
  const works = "Das Mikrofon funktioniert.";
  tell(works);
  play(URL.createObjectURL(recording));
  try {
    const { heard } = await request("POST", "/api/hear", recording);
    tell(heard ? `${works} Verstanden wurde: „${heard}“` : "Es kam Ton an, aber keine Sprache. Bitte näher am Mikrofon sprechen.");
  } catch (error) {
    if (!["no-model", "exam-running"].includes(error.code)) throw error;
  }
}, { onChange: (on) => on && tell("Bitte sprechen.") });
