// Buttons that say in their attributes what they do.

import { byId, element, handler, reload, remembered, request } from "./page.js";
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

byId("quit")?.addEventListener("click", handler(async ({ target }) => {
  if (!confirm(target.dataset.question)) return;
  await request("POST", "/api/quit");
  const heading = element("h1", { tabIndex: -1 }, "speakcall ist beendet");
  const advice = element("p", {}, "Sie können dieses Fenster schließen. Ihre Ergebnisse sind gespeichert.");
  const card = element("section", { className: "card narrow" }, heading, advice);
  // The page's scripts may still write into their elements, so these stay, hidden.
  for (const part of document.body.children) part.hidden = true;
  document.body.append(element("main", {}, card));
  document.title = heading.textContent;
  heading.focus();
}));

const focused = document.querySelectorAll("main :is(a, button)")[remembered("focus") ?? -1];
remembered("focus", null);
focused?.focus();
