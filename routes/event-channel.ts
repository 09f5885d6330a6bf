import { Buffer } from "node:buffer";
import type { Viewer } from "../store/rows.ts";
import { inTurn } from "./in-turn.ts";

/** An event's bytes, or nothing where this viewer is not to have it. Called when it is about to be sent. */
export type Composer = (viewer: Viewer) => Uint8Array | undefined;

const HEARTBEAT_MILLISECONDS = 15_000;
const PATIENCE_MILLISECONDS = 120_000;

export function encodeEvent(name: string, data: unknown): Uint8Array {
  return new TextEncoder().encode(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
}

/**
 * One client's stream of server-sent events. It sends only when the client has taken the last lot, and a newer event
 * replaces an unsent one of the same key, so a slow client skips ahead and costs no memory.
 */
export class EventChannel {
  readonly body: ReadableStream<Uint8Array>;
  readonly #unsent = new Map<string, Composer>();
  readonly #takeTurn = () => this.#contain(() => this.#flush());
  #controller!: ReadableStreamDefaultController<Uint8Array>;
  #timer?: ReturnType<typeof setTimeout>;
  #sentAt = performance.now();
  #nextAt = 0;
  #isWanted = false;
  #isEnding = false;
  #isClosed = false;

  /**
   * @param viewer Gives nothing once the client may no longer listen.
   * @param onClose Hears the fault, if one closed the stream.
   */
  constructor(
    private readonly viewer: () => Viewer | undefined,
    private readonly pauseMilliseconds: () => number,
    private readonly onClose: (fault?: unknown) => void,
  ) {
    this.body = new ReadableStream({
      start: (controller) => void (this.#controller = controller),
      pull: () => {
        this.#isWanted = true;
        this.#schedule();
      },
      cancel: () => this.#release(),
    }, { highWaterMark: 0 });
  }

  send(key: string, compose: Composer): void {
    this.#unsent.delete(key);
    this.#unsent.set(key, compose);
    this.#schedule();
  }

  /** Lets the next events go without waiting out the pause. */
  hurry(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#nextAt = 0;
    this.#schedule();
  }

  /** Closes the stream after the events that are being sent. */
  end(): void {
    this.#isEnding = true;
  }

  /** Call it often: it keeps a quiet stream alive, and closes one whose client is no longer welcome or reading. */
  tend(now = performance.now()): void {
    const quiet = now - this.#sentAt;
    this.#contain(() => {
      if (!this.viewer() || !this.#isWanted && quiet > PATIENCE_MILLISECONDS) this.close();
      else if (quiet > HEARTBEAT_MILLISECONDS) this.send("heartbeat", () => encodeEvent("heartbeat", {}));
    });
  }

  close(fault?: unknown): void {
    if (this.#isClosed) return;
    this.#controller.close();
    this.#release(fault);
  }

  /** Its work runs from timers, where an error would end the process. The client of a closed stream opens another. */
  #contain(work: () => void): void {
    try {
      work();
    } catch (fault) {
      this.close(fault);
    }
  }

  #release(fault?: unknown): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.onClose(fault);
  }

  #schedule(): void {
    if (this.#isClosed || this.#timer !== undefined || !this.#isWanted || this.#unsent.size === 0) return;
    this.#timer = setTimeout(() => inTurn(this.#takeTurn), Math.max(0, this.#nextAt - performance.now()));
  }

  #flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#isClosed || !this.#isWanted) return;
    const viewer = this.viewer();
    if (!viewer) return this.close();
    const events = Array.from(this.#unsent.values(), (compose) => compose(viewer)).filter((bytes) => !!bytes);
    this.#unsent.clear();
    if (events.length > 0) {
      this.#isWanted = false;
      this.#sentAt = performance.now();
      this.#nextAt = this.#sentAt + this.pauseMilliseconds();
      this.#controller.enqueue(events.length === 1 ? events[0] : Buffer.concat(events));
    }
    if (this.#isEnding) this.close();
  }
}
