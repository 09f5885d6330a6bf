import { Refusal } from "../store/refusal.ts";

const MAX_FAILURES = 20;
const PERIOD_MILLISECONDS = 60_000;

/** Counts each address's failed sign-ins, for a minute from its first. */
export class FailureLimiter {
  /** In the order in which they lapse. */
  readonly #counts = new Map<string, { failures: number; until: number }>();

  constructor(private readonly clock: () => number = () => performance.now()) {}

  check(address: string): void {
    for (const [key, { until }] of this.#counts) {
      if (until > this.clock()) break;
      this.#counts.delete(key);
    }
    if ((this.#counts.get(address)?.failures ?? 0) < MAX_FAILURES) return;
    throw new Refusal("rate-limited", "There have been too many failed sign-ins from your address. Wait a minute.");
  }

  /** Refuses instead, once the address is at its limit. */
  countFailure(address: string): void {
    this.check(address);
    const count = this.#counts.get(address) ?? { failures: 0, until: this.clock() + PERIOD_MILLISECONDS };
    count.failures++;
    this.#counts.set(address, count);
  }
}
