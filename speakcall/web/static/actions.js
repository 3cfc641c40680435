// Buttons that say in their attributes what they do.

import { handler, reload, remembered, request } from "./page.js";
import { play } from "./sound.js";

const send = handler(async ({ send, body, confirm: question }) => {
  if (question && !confirm(question)) return;
  await request(...send.split(" "), body && JSON.parse(body));
  reload();
});

document.addEventListener("click", ({ target }) => {
  const data = target.closest("button")?.dataset ?? {};
  if (data.send) send(data);
  if (data.play) handler(() => play(data.play))();
  if ("print" in data) print();
});

const focused = document.querySelectorAll("main :is(a, button)")[remembered("focus") ?? -1];
remembered("focus", null);
focused?.focus();
