// One thing plays at a time.

import { Refusal, request } from "./page.js";

const player = new Audio();
let turn = 0;

export function stop() {
  turn += 1;
  player.pause();
}

/** Resolves when the sound is over, with `false` if the browser wants a click first. */
export async function play(address) {
  stop();
  const own = turn;
  const made = address.startsWith("blob:") ? null : URL.createObjectURL(await request("GET", address));
  try {
    if (own !== turn) return true;
    player.src = made ?? address;
    await player.play();
    await new Promise((resolve) => {
      for (const ending of ["pause", "emptied", "error"]) player.addEventListener(ending, resolve, { once: true });
    });
  } catch (error) {
    if (error.name === "NotAllowedError") return false;
    if (error.name !== "AbortError") {
      throw new Refusal("no-sound", "Der Browser spielt keinen Ton. Bitte Lautsprecher oder Kopfhörer prüfen.");
    }
  } finally {
    if (made) URL.revokeObjectURL(made);
  }
  return true;
}
