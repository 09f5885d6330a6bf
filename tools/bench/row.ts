import process from "node:process";
import { type AnalysisRequest, runAnalysis } from "../../core/run.ts";
import type { Source } from "../../core/data/types.ts";
import { quantile } from "../../core/numeric/summaries.ts";
import type { Result } from "../../core/results/result.ts";
import { type Bound, bounded } from "../bounds.ts";
import { runCommand } from "./command-line.ts";
import { showRatio, showTime, type Timed } from "./timing.ts";

/** One row of docs/performance.md. Each file of `rows/` exports a list of them, named `rows`: one table. */
export interface BenchRow {
  job: string;
  measure(): Promise<Measurement>;
}

export interface Measurement {
  /** Stipple's time. */
  seconds: number;
  /** What it is set beside, with that one's time. */
  beside: string;
  /** Each figure with its bound. */
  outcome: string;
}

/** The median processor time of this thread, which other work on the machine changes little. It warms up first. */
export async function threadTime<Value>(work: () => Value | Promise<Value>, rounds = 3): Promise<Timed<Value>> {
  const times: number[] = [];
  for (let round = 0;; round++) {
    const before = process.threadCpuUsage();
    let spent = 0, runs = 0, value: Value;
    // The system counts in hundredths of a second, so short work is repeated.
    do {
      value = await work();
      runs++;
      const { user, system } = process.threadCpuUsage(before);
      spent = (user + system) / 1e6;
    } while (spent < 0.4);
    // In a long job the compiler's share is too small to matter.
    if (round > 0 || spent > 3) times.push(spent / runs);
    if (times.length >= rounds || spent > 3) return { seconds: quantile(times, 0.5), value };
  }
}

/** A whole job on one thread, from the file's bytes to the result. */
export function jobTime(request: AnalysisRequest, rounds?: number): Promise<Timed<Result>> {
  return threadTime(() => runAnalysis({ ...request, params: { seed: 1, ...request.params } }), rounds);
}

/** For jobs whose ratio has a close bound. They take turns, so that a drift in the machine's speed meets both alike. */
export async function jobTimesInTurn(...requests: AnalysisRequest[]): Promise<Timed<Result>[]> {
  const times = requests.map((): Timed<Result>[] => []);
  for (let round = 0; round < 5; round++) {
    for (const [i, request] of requests.entries()) times[i].push(await jobTime(request, 1));
  }
  return times.map((own) => own.sort((a, b) => a.seconds - b.seconds)[2]);
}

/** Runs a peer's script with the paths of `files` as its arguments. Its last line is its seconds, then its answer. */
export async function peerTime(command: string[], ...files: Source[]): Promise<Timed<number[]>> {
  const folder = Deno.makeTempDirSync(), paths = files.map(({ name }, i) => `${folder}/${i}-${name}`);
  try {
    files.forEach(({ bytes }, i) => Deno.writeFileSync(paths[i], bytes));
    const env = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", R_DATATABLE_NUM_THREADS: "1" };
    const { success, stdout, stderr } = await new Deno.Command(command[0], {
      args: [...command.slice(1), ...paths],
      env,
    })
      .output();
    if (!success) throw new Error(`${command[0]} failed: ${new TextDecoder().decode(stderr)}`);
    const [seconds, ...value] = new TextDecoder().decode(stdout).trim().split("\n").at(-1)!.trim().split(/ +/).map(
      Number,
    );
    return { seconds, value };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Times the R expression `timed`, which gives numbers, after `setUp`. Both see spatstat, and the paths in `files`. */
export function rTime(setUp: string, timed: string, ...files: Source[]): Promise<Timed<number[]>> {
  const script = `suppressMessages(library(spatstat)); set.seed(1); files <- commandArgs(TRUE); ${setUp}
    times <- c()
    while (sum(times) < 1 || (length(times) < 3 && sum(times) < 10)) {
      times <- c(times, sum(system.time(answer <- { ${timed} }, gcFirst = FALSE)[1:2]))
    }
    cat("\\n", sprintf("%.17g", c(median(times), answer)), "\\n")`;
  return peerTime(["Rscript"], { name: "peer.R", bytes: new TextEncoder().encode(script) }, ...files);
}

/** Throws unless two answers are within `allowed` of each other, as a share of the peer's greatest value. */
export function checkAgreement(what: string, ours: number[], theirs: number[], allowed: number): void {
  const greatest = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const gap = greatest(ours.map((value, i) => value - theirs[i])) / greatest(theirs);
  if (!(gap <= allowed)) throw new Error(`${what} differs from the peer's by ${gap}, and ${allowed} is allowed.`);
}

/** Stipple must be at least `min` times as fast as the peer. */
export function fasterThan(peer: string, theirs: number, seconds: number, min: number): Measurement {
  const outcome = `${bounded(theirs / seconds, { min }, showRatio)} as fast`;
  return { seconds, beside: `${peer}: ${showTime(theirs)}`, outcome };
}

/** The job may take at most `max` times as long as a yardstick. */
export function costBeside(yardstick: string, its: number, seconds: number, max: number): Measurement {
  const outcome = `${bounded(seconds / its, { max }, showRatio)} as long`;
  return { seconds, beside: `${yardstick}: ${showTime(its)}`, outcome };
}

/** The cost of ten times the data, and the peak memory of a whole `stipple run` on the larger. */
export async function tenTimes(
  requestFor: (count: number) => AnalysisRequest,
  count: number,
  { max, megabytes }: { max: number; megabytes?: Bound["max"] },
): Promise<Measurement> {
  const large = requestFor(count), [short, long] = await jobTimesInTurn(requestFor(count / 10), large);
  const cost = costBeside("A tenth of the data", short.seconds, long.seconds, max);
  if (!megabytes) return cost;
  const peak = bounded((await runCommand(large)).megabytes, { max: megabytes });
  return { ...cost, outcome: `${cost.outcome}, in ${peak} MB` };
}
