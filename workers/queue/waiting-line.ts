import type { QueuedJob } from "../../store/job-changes.ts";
import type { Limits } from "./limits.ts";

/** A job that needs less than this share of the memory never waits for it. */
const SMALL_SHARE = 0.02;

/** Decides which queued job starts next. Owners take turns, and each one's jobs go in order of submission. */
export class WaitingLine {
  /** In the order of their turns. An owner goes to the back on starting a job. */
  readonly #byOwner = new Map<string, QueuedJob[]>();
  readonly #running = new Set<QueuedJob>();
  /**
   * The job that has the next claim on memory, and one of its owner's places. No other large job may pass it, or it
   * could wait for ever. An owner who holds memory already gets no claim.
   */
  #claimant?: QueuedJob;
  #positions?: Map<string, number>;

  /** @param slots Beyond this many running jobs, only an owner who has none running may start one. */
  constructor(private readonly limits: Pick<Limits, "runningJobs" | "memoryBytes">, private readonly slots: number) {}

  add(job: QueuedJob): void {
    const jobs = this.#byOwner.get(job.owner);
    if (jobs) jobs.push(job);
    else this.#byOwner.set(job.owner, [job]);
    this.#positions = undefined;
  }

  /** Returns the job, if it was waiting. */
  remove(owner: string, id: string): QueuedJob | undefined {
    const jobs = this.#byOwner.get(owner) ?? [], index = jobs.findIndex((job) => job.id === id);
    if (index < 0) return undefined;
    if (jobs.length === 1) this.#byOwner.delete(owner);
    if (jobs[index] === this.#claimant) this.#claimant = undefined;
    this.#positions = undefined;
    return jobs.splice(index, 1)[0];
  }

  /**
   * Takes the next job that may start, and counts it as running until it is released. Suspects run one at a time, so
   * that a crash which one of them causes is not held against the others.
   */
  admit(withSuspects: boolean): QueuedJob | undefined {
    const running = [...this.#running];
    const suspectMayStart = withSuspects && !running.some((job) => job.suspect);
    const mayStart = (job: QueuedJob) => !job.suspect || suspectMayStart;
    const isLarge = (job: QueuedJob) => job.memoryBytes > SMALL_SHARE * this.limits.memoryBytes;
    const large = running.filter(isLarge);
    const freeBytes = large.reduce((free, job) => free - job.memoryBytes, this.limits.memoryBytes);
    const fits = (job: QueuedJob) => job.memoryBytes <= freeBytes || large.length === 0;
    if (this.#claimant && fits(this.#claimant) && mayStart(this.#claimant)) return this.#start(this.#claimant);
    for (const { jobs, count } of this.#turns()) {
      if (count > 0 && running.length >= this.slots) continue;
      let isBehindLarge = false;
      for (const job of jobs) {
        if (count + Number(this.#claimant?.owner === job.owner) >= this.limits.runningJobs) break;
        if (!mayStart(job)) continue;
        if (!isLarge(job) || !this.#claimant && !isBehindLarge && fits(job)) return this.#start(job);
        isBehindLarge = true;
        if (!large.some(({ owner }) => owner === job.owner)) this.#claimant ??= job;
      }
    }
    return undefined;
  }

  release(job: QueuedJob): void {
    this.#running.delete(job);
    this.#positions = undefined;
  }

  /** By job id, counted from 1: the order in which they would start if owners kept taking turns. */
  positions(): ReadonlyMap<string, number> {
    if (this.#positions) return this.#positions;
    const positions = new Map<string, number>();
    for (let round = 0, turns = this.#turns(); turns.length > 0; round++) {
      for (const { jobs } of turns) positions.set(jobs[round].id, positions.size + 1);
      turns = turns.filter(({ jobs }) => jobs.length > round + 1);
    }
    return this.#positions = positions;
  }

  /** Owners with the fewest running jobs come first. */
  #turns(): { jobs: QueuedJob[]; count: number }[] {
    const running = Map.groupBy(this.#running, (job) => job.owner);
    const turns = Array.from(this.#byOwner, ([owner, jobs]) => ({ jobs, count: running.get(owner)?.length ?? 0 }));
    return turns.sort((first, second) => first.count - second.count);
  }

  #start(job: QueuedJob): QueuedJob {
    this.remove(job.owner, job.id);
    const rest = this.#byOwner.get(job.owner);
    this.#byOwner.delete(job.owner);
    if (rest) this.#byOwner.set(job.owner, rest);
    this.#running.add(job);
    return job;
  }
}
