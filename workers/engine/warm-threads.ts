import { Thread, type ThreadOptions } from "./thread.ts";

/** Enough for one job and one call at once. */
const THREADS_AT_START = 2;
export const MAX_CALLS_AT_ONCE = 4;
/** Starting a thread costs more than most calls do, so one is added only when the queue has stood still this long. */
const PATIENCE_MILLISECONDS = 150;
const RETIRE_EVERY_MILLISECONDS = 120_000;

/** The threads on which jobs' `run` and the services execute, started before they are needed. */
export class WarmThreads {
  readonly #all = new Set<Thread>();
  readonly #idle: Thread[] = [];
  readonly #waitingCalls: PromiseWithResolvers<Thread>[] = [];
  readonly #retiring = setInterval(() => this.#retireOne(), RETIRE_EVERY_MILLISECONDS);
  #patience?: ReturnType<typeof setTimeout>;
  #jobs = 0;
  #closed = false;

  constructor(private readonly options: ThreadOptions) {}

  async warm(): Promise<void> {
    while (this.#all.size < THREADS_AT_START) this.#idle.push(this.#start());
    await Promise.all(this.#idle.map((thread) => thread.ready));
  }

  /** A job has a thread to itself, so that one whose `run` is busy delays no other. */
  async forJob<Value>(use: (thread: Thread) => Promise<Value>): Promise<Value> {
    const thread = this.#takeIdle() ?? this.#start();
    this.#jobs++;
    try {
      const running = use(thread);
      this.#keepOneForCalls();
      return await running;
    } finally {
      this.#jobs--;
      this.#giveBack(thread);
    }
  }

  async forCall<Value>(use: (thread: Thread) => Promise<Value>): Promise<Value> {
    const thread = this.#takeIdle() ?? await this.#waitForThread();
    try {
      return await use(thread);
    } finally {
      this.#giveBack(thread);
    }
  }

  close(): void {
    this.#closed = true;
    clearInterval(this.#retiring);
    clearTimeout(this.#patience);
    for (const thread of this.#all) thread.close();
    for (const { reject } of this.#waitingCalls.splice(0)) reject(new Error("The workers have been stopped."));
  }

  #start(): Thread {
    const thread = new Thread(this.options);
    this.#all.add(thread);
    return thread;
  }

  #takeIdle(): Thread | undefined {
    if (this.#closed) throw new Error("The workers have been stopped.");
    const thread = this.#idle.pop();
    if (!thread || thread.usable) return thread;
    this.#all.delete(thread);
    return this.#takeIdle();
  }

  /** A new thread goes to the back of the line, as it is not ready yet. */
  #keepOneForCalls(): void {
    if (this.#all.size > this.#jobs || this.#closed) return;
    if (this.#waitingCalls.length > 0) this.#giveBack(this.#start());
    else this.#idle.unshift(this.#start());
  }

  #giveBack(thread: Thread): void {
    if (this.#closed) return;
    if (thread.usable) {
      const call = this.#waitingCalls.shift();
      if (call) call.resolve(thread);
      else this.#idle.push(thread);
    } else {
      this.#all.delete(thread);
      this.#keepOneForCalls();
    }
    this.#restartPatience();
  }

  #waitForThread(): Promise<Thread> {
    const call = Promise.withResolvers<Thread>();
    if (this.#waitingCalls.push(call) === 1) this.#restartPatience();
    return call.promise;
  }

  #restartPatience(): void {
    clearTimeout(this.#patience);
    if (this.#waitingCalls.length === 0 || this.#all.size >= this.#jobs + MAX_CALLS_AT_ONCE) return;
    this.#patience = setTimeout(() => this.#giveBack(this.#start()), PATIENCE_MILLISECONDS);
  }

  #retireOne(): void {
    if (this.#idle.length <= THREADS_AT_START) return;
    const thread = this.#idle.shift()!;
    this.#all.delete(thread);
    thread.close();
  }
}
