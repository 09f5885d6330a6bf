import { InputError } from "../../core/errors.ts";
import { plural } from "../../core/text/format.ts";
import { Refusal } from "../../store/refusal.ts";
import type { Engine } from "../engine/engine.ts";
import { MAX_CALLS_AT_ONCE } from "../engine/warm-threads.ts";
import type { Services } from "./services.ts";

type Load<Name extends keyof Services> = () => Parameters<Services[Name]> | Promise<Parameters<Services[Name]>>;
type Answer<Name extends keyof Services> = Awaited<ReturnType<Services[Name]>>;

/** Calls a service for one request. Its arguments are loaded when its turn comes, so that waiting holds no file. */
export type Serve = <Name extends keyof Services>(name: Name, load: Load<Name>) => Promise<Answer<Name>>;

/** These take as long as their result is large, so they have no time limit, and do not wait behind their user's checks. */
const ON_RESULTS = new Set<keyof Services>(["csvPiece", "resultPart", "resultParams"]);

/** One user's calls of one kind. */
interface Lane {
  running: number;
  waiting: Set<() => void>;
}

/** Shares the threads for checks, previews and downloads between users, so that nobody's slow ones hold up the rest. */
export class ServiceLine {
  /** In the order of their turns. */
  readonly #lanes = new Map<string, Lane>();
  #running = 0;

  constructor(private readonly engine: Pick<Engine, "call">, private readonly checkSeconds: number) {}

  /** @param left Aborts when the client has gone. */
  for(user: string, left: AbortSignal): Serve {
    return async <Name extends keyof Services>(name: Name, load: Load<Name>): Promise<Answer<Name>> => {
      const isCheck = !ON_RESULTS.has(name), key = `${isCheck} ${user}`, late = new AbortController();
      const lane = this.#lanes.getOrInsertComputed(key, () => ({ running: 0, waiting: new Set() }));
      const hasTurn = await this.#awaitTurn(lane, left);
      const timer = isCheck ? setTimeout(() => late.abort(), 1000 * this.checkSeconds) : undefined;
      try {
        left.throwIfAborted();
        return await this.engine.call(name, await load(), AbortSignal.any([left, late.signal]));
      } catch (error) {
        if (left.aborted) throw new InputError("The client left before the answer was ready.");
        throw late.signal.aborted ? this.#tooSlow() : error;
      } finally {
        clearTimeout(timer);
        if (hasTurn) {
          lane.running--;
          this.#running--;
        }
        this.#advance();
      }
    };
  }

  #tooSlow(): Refusal {
    return new Refusal(
      "over-limit",
      `Reading and checking the data passed this server's limit of ${plural(this.checkSeconds, "second")}. ` +
        "Try a smaller file, fewer groups or a simpler outline, or ask an admin to raise the limit.",
    );
  }

  /** Gives false if the client leaves first. */
  #awaitTurn(lane: Lane, left: AbortSignal): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<boolean>(), start = () => resolve(true);
    const leave = () => lane.waiting.delete(start) && resolve(false);
    lane.waiting.add(start);
    left.addEventListener("abort", leave);
    this.#advance();
    return promise.finally(() => left.removeEventListener("abort", leave));
  }

  /** The lane with the fewest running goes first. Half of the threads are kept for lanes that have none. */
  #advance(): void {
    for (const [key, { running, waiting }] of this.#lanes) if (running + waiting.size === 0) this.#lanes.delete(key);
    for (;;) {
      const [next] = [...this.#lanes].filter(([, { waiting }]) => waiting.size > 0).sort(([, a], [, b]) =>
        a.running - b.running
      );
      if (!next) return;
      const [key, lane] = next, [start] = lane.waiting;
      if (this.#running >= (lane.running > 0 ? MAX_CALLS_AT_ONCE / 2 : MAX_CALLS_AT_ONCE)) return;
      this.#lanes.delete(key);
      this.#lanes.set(key, lane);
      lane.waiting.delete(start);
      lane.running++;
      this.#running++;
      start();
    }
  }
}
