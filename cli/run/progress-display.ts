import { formatNumber } from "../../core/text/format.ts";
import type { LiveProgress } from "../../workers/engine/engine.ts";
import { printable, printError, terminalWidth, writeError } from "../terminal.ts";

const CLEAR_LINE = "\r\x1b[K";
const BAR_WIDTH = 20;
const LOG_EVERY_MILLISECONDS = 10_000;

function formatTime(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

function counts({ done, total, jobSecondsLeft }: LiveProgress): string {
  const count = total > 0 && `${formatNumber(done)}/${formatNumber(total)}`;
  return [count, jobSecondsLeft && `${formatTime(jobSecondsLeft)} left`].filter(Boolean).join(", ");
}

/** One line that fits the width, since a line that wrapped could not be drawn over. */
export function progressBar(progress: LiveProgress, width: number): string {
  const stage = printable(progress.stage).replace(/\s/g, " ");
  const filled = Math.floor(BAR_WIDTH * progress.jobShare);
  const bar = ` ${"█".repeat(filled).padEnd(BAR_WIDTH, "░")} ${counts(progress)}`.trimEnd();
  const room = Math.max(10, width - 1 - bar.length);
  return ((stage.length > room ? `${stage.slice(0, room - 1)}…` : stage) + bar).slice(0, width - 1);
}

/** Shows progress on standard error: a bar on a terminal, and elsewhere a line now and then. */
export class ProgressDisplay {
  readonly #isTerminal = Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb";
  #nextLog = performance.now() + LOG_EVERY_MILLISECONDS;

  show(progress: LiveProgress): void {
    if (this.#isTerminal) writeError(CLEAR_LINE + progressBar(progress, terminalWidth()));
    else if (performance.now() >= this.#nextLog) {
      this.#nextLog = performance.now() + LOG_EVERY_MILLISECONDS;
      printError([progress.stage, counts(progress)].filter(Boolean).join(": "));
    }
  }

  clear(): void {
    if (this.#isTerminal) writeError(CLEAR_LINE);
  }
}
