import { setImmediate } from "node:timers";

/** About a millisecond's work. */
const AT_ONCE = 20;

const line = new Set<() => void>();

function takeTurns(): void {
  const due = [...line.values().take(AT_ONCE)];
  for (const work of due) line.delete(work);
  if (line.size > 0) setImmediate(takeTurns);
  for (const work of due) work();
}

/**
 * Runs a small piece of work soon, and once however often it is asked for meanwhile. One event can wake a thousand
 * streams, and requests are served between their turns.
 */
export function inTurn(work: () => void): void {
  if (line.size === 0) setImmediate(takeTurns);
  line.add(work);
}
