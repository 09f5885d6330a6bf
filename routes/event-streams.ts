import { messageOf } from "../core/errors.ts";
import type { Database } from "../store/database.ts";
import { visibleJobIds } from "../store/job-lists.ts";
import { audienceOf, findJob, isFinal, jobSettings } from "../store/jobs.ts";
import type { Viewer } from "../store/rows.ts";
import type { LiveProgress } from "../workers/engine/engine.ts";
import type { JobQueue } from "../workers/queue/job-queue.ts";
import type { QueueEvent } from "../workers/queue/types.ts";
import type { Log } from "../workers/engine/log.ts";
import { type Composer, encodeEvent, EventChannel } from "./event-channel.ts";
import { inTurn } from "./in-turn.ts";
import type { Caller } from "./route.ts";

const JOB_PAUSE_MILLISECONDS = 100;
const LIST_PAUSE_MILLISECONDS = 250;
/** Very many streams each wait longer, so that together they leave time for requests. */
const MILLISECONDS_PER_STREAM = 1;
const TICK_MILLISECONDS = 1000;
/** The places in a long queue are the largest event, so they wait one more tick for each such number of streams. */
const STREAMS_PER_TICK = 250;

const CHANGED: Composer = () => encodeEvent("changed", {});

function once<Value>(compute: () => Value): () => Value {
  let kept: { value: Value } | undefined;
  return () => (kept ??= { value: compute() }).value;
}

/** Turns the queue's events into streams. Whatever many streams share is read and encoded once. */
export class EventStreams {
  /** Each open stream, and how it takes the queue's events. `shared` is the event as every list stream sends it. */
  readonly #open = new Map<EventChannel, (event: QueueEvent, shared: Composer) => void>();
  /** The streams of all jobs, and their viewers as they last were. */
  readonly #lists = new Map<EventChannel, Viewer>();
  readonly #withPreview = new WeakMap<LiveProgress, Uint8Array>();
  readonly #ticker = setInterval(() => this.#tick(), TICK_MILLISECONDS);
  /** The queue as each viewer has it, for a moment: many streams may open at once. */
  readonly #queueByViewer = new Map<string, Uint8Array>();
  #hasQueueMoved = false;
  /** Since the queue was last sent. */
  #ticks = 0;
  #isClosed = false;

  constructor(private readonly database: Database, private readonly queue: JobQueue, private readonly log: Log) {
    queue.listen((event) => event.type === "queue" ? this.#hasQueueMoved = true : this.#broadcast(event));
  }

  get count(): number {
    return this.#open.size;
  }

  /** One job's `state` and `progress`, with its figures. It ends after a final state. */
  ofJob(caller: Caller, id: string): ReadableStream<Uint8Array> {
    const welcome = () => {
      const viewer = caller.refresh();
      return viewer && audienceOf(this.database, id)(viewer) ? viewer : undefined;
    };
    const channel = this.#channel(welcome, JOB_PAUSE_MILLISECONDS);
    const sent: { position?: number | null; preview?: LiveProgress["preview"] } = {};
    const state: Composer = () => {
      const job = this.queue.live(findJob(this.database, id)!);
      sent.position = job.queuePosition;
      if (isFinal(job.state)) channel.end();
      return encodeEvent("state", { ...job, ...jobSettings(this.database, id) });
    };
    const progress: Composer = () => {
      const current = this.queue.progressOf(id);
      if (!current) return undefined;
      if (current.preview === sent.preview) return encodeEvent("progress", { id, ...current, preview: undefined });
      sent.preview = current.preview;
      return this.#withPreview.getOrInsertComputed(current, () => encodeEvent("progress", { id, ...current }));
    };
    channel.send("state", state);
    channel.send("progress", progress);
    return this.#follow(channel, (event) => {
      if (event.type === "queue") {
        if (sent.position && sent.position !== this.queue.positions().get(id)) channel.send("state", state);
      } else if (event.id === id) {
        channel.send(event.type, event.type === "progress" ? progress : state);
        // A job changes state only twice, and a script is waiting for the second time.
        if (event.type === "state") channel.hurry();
      }
    });
  }

  /** Every job that the caller can see, without figures. */
  ofAllJobs(caller: Caller): ReadableStream<Uint8Array> {
    const welcome = () => {
      const viewer = caller.refresh();
      if (viewer && viewer.admin !== this.#lists.get(channel)?.admin) {
        this.#lists.set(channel, viewer);
        channel.send("changed", CHANGED);
      }
      return viewer;
    };
    const channel = this.#channel(welcome, LIST_PAUSE_MILLISECONDS);
    this.#lists.set(channel, caller);
    const take = (event: QueueEvent, shared: Composer) =>
      channel.send("id" in event ? `${event.type} ${event.id}` : event.type, shared);
    if (this.count < STREAMS_PER_TICK) this.#queueByViewer.clear();
    const running = visibleJobIds(this.database, caller, "running").map((id) => ({ type: "state", id } as const));
    for (const event of [{ type: "queue" } as const, ...running]) take(event, this.#compose(event));
    return this.#follow(channel, take);
  }

  /** Tells these viewers' lists of a change that no event names, such as to a dataset's name or privacy. */
  announceChange(audience: (viewer: Viewer) => boolean = () => true): void {
    this.#queueByViewer.clear();
    for (const [channel, caller] of this.#lists) {
      if (audience(caller)) channel.send("changed", CHANGED);
    }
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#ticker);
    for (const channel of this.#open.keys()) channel.close();
  }

  #channel(viewer: () => Viewer | undefined, pause: number): EventChannel {
    const shared = () => Math.max(pause, MILLISECONDS_PER_STREAM * this.count);
    const channel: EventChannel = new EventChannel(viewer, shared, (fault) => {
      this.#open.delete(channel);
      this.#lists.delete(channel);
      if (fault) this.log("error", "stream-failed", { message: messageOf(fault), stack: (fault as Error).stack });
    });
    return channel;
  }

  #follow(channel: EventChannel, take: (event: QueueEvent, shared: Composer) => void): ReadableStream<Uint8Array> {
    this.#open.set(channel, take);
    if (this.#isClosed) channel.close();
    return channel.body;
  }

  #broadcast(event: QueueEvent): void {
    const shared = this.#compose(event);
    for (const take of this.#open.values()) take(event, shared);
  }

  #compose(event: QueueEvent): Composer {
    if (event.type === "queue") return this.#composeQueue();
    const { type, id } = event;
    const audience = once(() => event.type === "deleted" ? event.audience : audienceOf(this.database, id));
    const bytes = once(() => {
      if (type === "deleted") return encodeEvent(type, { id });
      const job = type === "state" && findJob(this.database, id), progress = this.queue.progressOf(id);
      if (job) return encodeEvent(type, this.queue.live(job));
      return progress && encodeEvent("progress", { id, ...progress, preview: undefined });
    });
    return (viewer) => audience()(viewer) ? bytes() : undefined;
  }

  #composeQueue(): Composer {
    return (viewer) =>
      this.#queueByViewer.getOrInsertComputed(`${viewer.admin} ${viewer.name}`, () => {
        const all = this.queue.positions(), visible = visibleJobIds(this.database, viewer, "queued");
        return encodeEvent("queue", { positions: Object.fromEntries(visible.map((id) => [id, all.get(id)])) });
      });
  }

  #tick(): void {
    this.#queueByViewer.clear();
    if (++this.#ticks > this.count / STREAMS_PER_TICK && this.#hasQueueMoved) {
      this.#broadcast({ type: "queue" });
      this.#hasQueueMoved = false, this.#ticks = 0;
    }
    for (const channel of this.#open.keys()) inTurn(() => this.#open.has(channel) && channel.tend());
  }
}
