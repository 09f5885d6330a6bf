import { session } from "./api.ts";
import { announceChange } from "./changes.ts";

/** What to do with each kind of event. Two kinds are not the server's: `connected` and `dropped`. */
export type Listeners = Record<string, (data: never) => void>;

/** The server sends a heartbeat every 15 seconds, so this much silence means a dead connection. */
const SILENCE = 40_000;
const FIRST_RETRY = 500, LONGEST_RETRY = 5000;

// A browser allows six connections to a host over all its tabs. Where more tabs are visible than this, those used
// longest ago only glance: a stream starts with a full snapshot, so they connect for a moment every few seconds.
const STEADY_STREAMS = 3, GLANCE = 250, BETWEEN_GLANCES = 2500;

/** An event stream that is open only while its tab is visible. `EventSource` gives up too easily, so this reconnects. */
export class LiveStream {
  readonly #tabs = new BroadcastChannel("stipple-streams");
  readonly #lifetime = new AbortController();
  #source?: EventSource;
  #timer?: ReturnType<typeof setTimeout>;
  #retry = FIRST_RETRY;
  #newerTabs = 0;

  constructor(
    private readonly url: string,
    private readonly listeners: () => Listeners,
    private readonly onReachable: (isReachable: boolean) => void,
  ) {
    this.#tabs.onmessage = () => {
      if (++this.#newerTabs === STEADY_STREAMS && this.#source) this.#pause(BETWEEN_GLANCES);
    };
    document.addEventListener("visibilitychange", () => this.#claim(), this.#lifetime);
    addEventListener("focus", () => this.#isGlancing && this.#claim(), this.#lifetime);
    addEventListener("online", () => this.#connect(), this.#lifetime);
    this.#claim();
  }

  close(): void {
    this.#lifetime.abort();
    this.#tabs.close();
    this.#disconnect();
  }

  get #isGlancing(): boolean {
    return this.#newerTabs >= STEADY_STREAMS;
  }

  #claim(): void {
    this.#newerTabs = 0;
    if (!document.hidden) this.#tabs.postMessage("claimed");
    this.#connect();
  }

  #after(milliseconds: number, next: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(next, milliseconds);
  }

  #disconnect(): void {
    clearTimeout(this.#timer);
    this.#source?.close();
    this.#source = undefined;
  }

  #pause(milliseconds: number): void {
    this.#disconnect();
    this.#after(milliseconds, () => this.#connect());
  }

  #connect(): void {
    this.#disconnect();
    if (document.hidden) return;
    const source = this.#source = new EventSource(this.url);
    this.#after(SILENCE, () => this.#recover());
    source.onerror = () => this.#recover();
    source.onopen = () => {
      this.#retry = FIRST_RETRY;
      this.onReachable(true);
      if (this.#isGlancing) this.#after(GLANCE, () => this.#pause(BETWEEN_GLANCES));
      this.#tell("connected");
      announceChange();
    };
    source.addEventListener("changed", announceChange);
    for (const kind of ["heartbeat", ...Object.keys(this.listeners())]) {
      source.addEventListener(kind, ({ data }) => {
        if (!this.#isGlancing) this.#after(SILENCE, () => this.#recover());
        this.#tell(kind, data);
      });
    }
  }

  #tell(kind: string, json = "null"): void {
    this.listeners()[kind]?.(JSON.parse(json) as never);
  }

  /** A stream does not say why it ended. A plain request tells a server that is away from a user who is signed out. */
  async #recover(): Promise<void> {
    this.#pause(this.#retry);
    this.#retry = Math.min(2 * this.#retry, LONGEST_RETRY);
    const isReachable = await session.me().then(() => true, () => false);
    if (this.#lifetime.signal.aborted) return;
    this.onReachable(isReachable);
    if (isReachable) this.#tell("dropped");
  }
}
