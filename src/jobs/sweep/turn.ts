// With nowhere to keep a cursor, the clock says where a rotation starts. Moving along at a steady pace would skip
// the same items for ever whenever runs stop early or are dropped in a pattern. Irrational steps fall into each
// other's gaps instead: on any usual schedule, n starts leave no gap wider than 3.5/n of the list.
const STEP_PER_MINUTE = Math.sqrt(1699) % 1;

/** Where in a list to start at this time, from 0 up to 1. */
export function turnAt(time: number): number {
  return (Math.floor(time / 60_000) * STEP_PER_MINUTE) % 1;
}

export function rotate<Item>(items: readonly Item[], turn: number): Item[] {
  const start = Math.floor(turn * items.length);
  return [...items.slice(start), ...items.slice(0, start)];
}
