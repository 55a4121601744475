// The columns of a plan.

import { state } from "./state.js";

const MOST_COLUMNS = 1000; // beyond this, empty ones are left out

/** Each is a color's name, or null for those who sit out. */
export function colorsOf(plan) {
  const used = new Set(plan.rounds.flat());
  const colors = plan.colors.filter((color, place) => place < MOST_COLUMNS || used.has(color));
  return used.has(null) ? [...colors, null] : colors;
}

export const titleOf = (color) => color ?? "Sitting out";
export const isOfRound = (round) => round == null || round === state.round;
