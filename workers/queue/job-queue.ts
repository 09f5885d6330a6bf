import { messageOf } from "../../core/errors.ts";
import { analyses } from "../../core/registry.ts";
import { diskFull, isOutOfRoom } from "../../store/database.ts";
import type { Ending, JobChanges, QueuedJob } from "../../store/job-changes.ts";
import { audienceOf, type JobRecord, type JobState, readRequest } from "../../store/jobs.ts";
import { now, type Viewer } from "../../store/rows.ts";
import type { LiveProgress } from "../engine/engine.ts";
import type { Serve } from "../services/service-line.ts";
import { batchStoreOf } from "./batch-store.ts";
import { CANCELLED, failure, timedOut } from "./endings.ts";
import { prepareJob, type Submission } from "./prepare-job.ts";
import type { LiveJob, QueueEvent, QueueOptions } from "./types.ts";
import { WaitingLine } from "./waiting-line.ts";

interface Run {
  /** Aborted with the job's ending, or with `STOPPING`. */
  controller: AbortController;
  ended?: Promise<void>;
  /** With the latest figures, however long ago they came. */
  progress?: LiveProgress;
}

const STOPPING = "stopping";
const STAGES: Record<JobState, string> = {
  queued: "Waiting",
  running: "Starting",
  done: "Done",
  failed: "Failed",
  cancelled: "Cancelled",
};

/** After a crash, the jobs that may have caused it wait this long, so that the server is of use between crashes. */
const SUSPECT_DELAY_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 2000;
/** The most of a job's running time that a crash can leave uncounted. */
const RECORD_TIME_MILLISECONDS = 2000;

/** Takes jobs from submission to their end: it stores them, starts them in a fair order, and tells who listens. */
export class JobQueue {
  readonly #line: WaitingLine;
  readonly #runs = new Map<string, Run>();
  /** Endings that are not on disk yet, as when the disk is full. They are shown all the same, and written later. */
  readonly #unsaved = new Map<string, Ending & { finishedAt: string }>();
  /** Jobs that are being added or cancelled, so that the line and the store do not agree on them yet. */
  readonly #unsettled = new Map<string, Promise<void>>();
  readonly #listeners = new Set<(event: QueueEvent) => void>();
  readonly #timers: ReturnType<typeof setTimeout>[] = [];
  #phase: "recovering" | "serving" | "closed" = "recovering";
  #isRecovered = false;

  constructor(private readonly options: QueueOptions) {
    this.#line = new WaitingLine(options.limits, 2 * options.workers + options.limits.runningJobs);
  }

  /** Takes up the jobs that the last server left unfinished. */
  async start(suspectDelay = SUSPECT_DELAY_MILLISECONDS): Promise<void> {
    await this.#recover();
    const admitSuspects = () => {
      this.#phase = "serving";
      this.#dispatch();
    };
    const retryWrites = () => {
      this.#recover().catch(() => {});
      this.#unsaved.forEach((ending, id) => this.#saveEnding(id, ending).catch(() => {}));
    };
    this.#timers.push(setTimeout(admitSuspects, suspectDelay), setInterval(retryWrites, RETRY_MILLISECONDS));
    this.#dispatch();
  }

  /** Returns the job's id once it is on disk. */
  async submit(viewer: Viewer, submission: Submission, serve: Serve): Promise<string> {
    if (!this.#isRecovered) throw diskFull();
    const job = await prepareJob(this.options, viewer, submission, serve);
    const { id, owner, analysis, memoryBytes } = job;
    await this.#settle(id, async () => {
      await this.options.store.write("addJob", job, this.options.limits);
      this.#line.add({ id, owner, memoryBytes, suspect: false });
    });
    this.options.log("info", "job-queued", { job: id, user: owner, analysis, memoryBytes });
    this.#publish({ type: "state", id });
    this.#dispatch();
    return id;
  }

  /** Resolves once the job has ended. One that had ended already stays as it is. */
  async cancel({ id, owner }: JobRecord): Promise<void> {
    if (!this.#isRecovered) return await this.options.store.write("endJob", id, CANCELLED);
    while (this.#unsettled.has(id)) await this.#unsettled.get(id);
    const run = this.#runs.get(id);
    if (run) {
      run.controller.abort(CANCELLED);
      await run.ended;
    } else if (this.#line.remove(owner, id)) {
      await this.#settle(id, () => this.#end(id, CANCELLED));
      this.#dispatch();
    }
  }

  async delete(job: JobRecord): Promise<void> {
    await this.cancel(job);
    const audience = audienceOf(this.options.store.database, job.id);
    await this.options.store.write("deleteJob", job.id);
    this.#publish({ type: "deleted", id: job.id, audience });
  }

  /** To whoever can no longer see the job, it is as if it had been deleted. */
  async change(viewer: Viewer, id: string, changes: JobChanges): Promise<void> {
    const { store, limits } = this.options, before = audienceOf(store.database, id);
    await store.write("changeJob", { name: viewer.name, admin: viewer.admin }, id, changes, limits.storedBytes);
    const after = audienceOf(store.database, id);
    this.#publish({ type: "deleted", id, audience: (other) => before(other) && !after(other) });
    this.#publish({ type: "state", id });
  }

  live(stored: JobRecord): LiveJob {
    const job = { ...stored, ...this.#unsaved.get(stored.id) };
    const finished = Number(job.state === "done");
    const { preview: _, ...progress }: LiveProgress = job.state === "running" && this.progressOf(job.id) ||
      {
        stage: STAGES[job.state],
        done: finished,
        total: finished,
        secondsLeft: null,
        jobShare: finished,
        jobSecondsLeft: null,
      };
    // A queued job that has left the line is starting at this moment.
    const queuePosition = job.state === "queued" ? this.positions().get(job.id) ?? 1 : null;
    const title = job.name || (analyses.find(({ name }) => name === job.analysis)?.title ?? job.analysis);
    return { ...job, title, queuePosition, progress };
  }

  progressOf(id: string): LiveProgress | undefined {
    return this.#runs.get(id)?.progress;
  }

  positions(): ReadonlyMap<string, number> {
    return this.#line.positions();
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: QueueEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Interrupts the running jobs, and leaves them queued with their batches for the next start. */
  async close(): Promise<void> {
    this.#phase = "closed";
    this.#timers.forEach((timer) => clearTimeout(timer));
    for (const { controller } of this.#runs.values()) controller.abort(STOPPING);
    await Promise.all(Array.from(this.#runs.values(), ({ ended }) => ended));
  }

  /** On a disk too full even for this, the jobs wait until it can be written. */
  async #recover(): Promise<void> {
    if (this.#isRecovered) return;
    try {
      const jobs = await this.options.store.write("recoverJobs");
      if (this.#isRecovered) return;
      this.#isRecovered = true;
      for (const job of jobs) this.#line.add(job);
      this.#dispatch();
    } catch (error) {
      if (!isOutOfRoom(error)) throw error;
    }
  }

  #settle(id: string, work: () => Promise<void>): Promise<void> {
    const changed = work().finally(() => this.#unsettled.delete(id));
    this.#unsettled.set(id, changed.catch(() => {}));
    return changed;
  }

  #publish(event: QueueEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  #dispatch(): void {
    // While the disk takes no writes, jobs wait rather than fail one after another.
    while (this.#phase !== "closed" && this.#unsaved.size === 0) {
      const job = this.#line.admit(this.#phase === "serving");
      if (!job) break;
      const run: Run = { controller: new AbortController() };
      this.#runs.set(job.id, run);
      run.ended = this.#run(job, run).finally(() => {
        this.#runs.delete(job.id);
        this.#line.release(job);
        this.#dispatch();
      });
    }
    this.#publish({ type: "queue" });
  }

  async #run(job: QueuedJob, run: Run): Promise<void> {
    const { store, limits, log } = this.options, { id } = job, { signal } = run.controller;
    const timers: ReturnType<typeof setTimeout>[] = [], began = performance.now();
    let recordTime = async () => {};
    try {
      const { storedTasks, seconds } = await store.write("startJob", id, limits.storedBytes);
      recordTime = () => store.write("recordRunTime", id, seconds + (performance.now() - began) / 1000).catch(() => {});
      timers.push(
        setTimeout(
          () => run.controller.abort(timedOut(limits.runSeconds)),
          1000 * Math.max(0, limits.runSeconds - seconds),
        ),
        setInterval(recordTime, RECORD_TIME_MILLISECONDS),
      );
      log("info", "job-started", { job: id, storedTasks });
      this.#publish({ type: "state", id });
      const { headline, json } = await this.#compute(job, run);
      await store.write("completeJob", id, headline, json);
      log("info", "job-done", { job: id, seconds: Math.round(performance.now() - began) / 1000 });
      this.#publish({ type: "state", id });
    } catch (error) {
      // If even this cannot be written, the next start takes the job for one that a crash interrupted.
      if (signal.reason === STOPPING) await Promise.all([recordTime(), store.write("requeueJob", id).catch(() => {})]);
      else await this.#end(id, signal.aborted ? signal.reason : failure(error), error);
    } finally {
      timers.forEach((timer) => clearTimeout(timer));
    }
  }

  async #compute(job: QueuedJob, run: Run): Promise<{ headline: string; json: Uint8Array }> {
    const { id, owner } = job, { signal } = run.controller;
    const request = await readRequest(this.options.store.database, id);
    signal.throwIfAborted();
    const onProgress = (progress: LiveProgress) => {
      run.progress = { ...progress, preview: progress.preview ?? run.progress?.preview };
      this.#publish({ type: "progress", id });
    };
    const clearOfSuspicion = () => {
      if (!job.suspect) return;
      job.suspect = false;
      this.#dispatch();
    };
    const batches = batchStoreOf(this.options, id, clearOfSuspicion);
    return await this.options.engine.run({ id, owner, request, signal, onProgress, batches });
  }

  async #end(id: string, ending: Ending, cause?: unknown): Promise<void> {
    const { log } = this.options;
    const details = "error" in ending ? { ...ending.error, stack: (cause as Error | undefined)?.stack } : {};
    log(ending.state === "failed" ? "warning" : "info", `job-${ending.state}`, { job: id, ...details });
    try {
      await this.#saveEnding(id, ending);
    } catch (error) {
      log("error", "job-ending-not-stored", { job: id, message: messageOf(error) });
      this.#unsaved.set(id, { ...ending, finishedAt: now() });
    }
    this.#publish({ type: "state", id });
  }

  async #saveEnding(id: string, ending: Ending): Promise<void> {
    await this.options.store.write("endJob", id, ending);
    if (this.#unsaved.delete(id)) this.#dispatch();
  }
}
