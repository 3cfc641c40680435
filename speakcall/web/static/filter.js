// Narrows the state's tables to the rows that hold every word typed.

import { byId } from "./page.js";

const plain = (text) => text.toLowerCase().replaceAll("-", "");

byId("filter").addEventListener("input", ({ target }) => {
  const words = plain(target.value).split(/\s+/).filter(Boolean);
  let total = 0;
  for (const section of document.querySelectorAll("[data-filtered]")) {
    const rows = [...section.querySelectorAll("tbody tr")];
    for (const row of rows) row.hidden = !words.every((word) => plain(row.textContent).includes(word));
    const count = rows.filter((row) => !row.hidden).length;
    section.hidden = !count;
    section.open = words.length > 0;
    total += count;
  }
  byId("filter-status").textContent = words.length ? `${total} Treffer` : "";
});
