/** Work and rest alternate, so that the network is served between turns, however long the line. */
const WORK_MILLISECONDS = 2, REST_MILLISECONDS = 1;

const line = new Set<() => void>();
let timer: ReturnType<typeof setTimeout> | undefined;

function takeTurns(): void {
  const end = performance.now() + WORK_MILLISECONDS;
  try {
    for (const work of line) {
      line.delete(work);
      work();
      if (performance.now() > end) break;
    }
  } finally {
    timer = line.size > 0 ? setTimeout(takeTurns, REST_MILLISECONDS) : undefined;
  }
}

/**
 * Runs a small piece of work soon, and once however often it is asked for meanwhile. One event can wake a thousand
 * streams, and requests are served between their turns.
 */
export function inTurn(work: () => void): void {
  timer ??= setTimeout(takeTurns);
  line.add(work);
}
