import { VERSION } from "../core/version.ts";
import { countJobs } from "../store/jobs.ts";
import type { Parts } from "./route.ts";
import { jobState } from "./schemas.ts";

const BUCKET_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, Infinity];

/** What follows a metric's name, such as its labels, and the value. */
type Sample = [suffix: string, value: number];

function family(name: string, type: string, help: string, samples: number | Iterable<Sample>): string {
  const lines = Array.from(typeof samples === "number" ? [["", samples]] : samples, (sample) => sample.join(" "));
  const fullName = `stipple_${name}`;
  return `# HELP ${fullName} ${help}\n# TYPE ${fullName} ${type}\n${
    lines.map((line) => `${fullName}${line}\n`).join("")
  }`;
}

/** Counts requests, and writes the server's state in Prometheus's text format. */
export class Metrics {
  readonly #requests = new Map<string, number>();
  readonly #buckets = BUCKET_SECONDS.map(() => 0);
  readonly #startedAt = Date.now();
  #seconds = 0;

  countRequest(operation: string, status: number, seconds: number): void {
    const labels = `{operation="${operation}",status="${status}"}`;
    this.#requests.set(labels, (this.#requests.get(labels) ?? 0) + 1);
    BUCKET_SECONDS.forEach((bound, i) => this.#buckets[i] += Number(seconds <= bound));
    this.#seconds += seconds;
  }

  render({ store: { database }, engine, streams }: Parts): string {
    const counts = new Map(countJobs(database).map(({ state, count }) => [state, count]));
    const jobs = jobState.options.map((state): Sample => [`{state="${state}"}`, counts.get(state) ?? 0]);
    const { workers, busy, tasksDone } = engine.status();
    const durations: Sample[] = [
      ...BUCKET_SECONDS.map((
        bound,
        i,
      ): Sample => [`_bucket{le="${bound < Infinity ? bound : "+Inf"}"}`, this.#buckets[i]]),
      ["_sum", this.#seconds],
      ["_count", this.#buckets.at(-1)!],
    ];
    return [
      family("info", "gauge", "The version that is running.", [[`{version="${VERSION}"}`, 1]]),
      family("start_time_seconds", "gauge", "When the server started, since 1970.", this.#startedAt / 1000),
      family("jobs", "gauge", "Jobs in the store, by state.", jobs),
      family("workers", "gauge", "Threads that compute tasks.", workers),
      family("workers_busy", "gauge", "Threads that are computing now.", busy),
      family("tasks_total", "counter", "Tasks computed since the start.", tasksDone),
      family("event_streams", "gauge", "Open event streams.", streams.count),
      family("store_bytes", "gauge", "The size of the store.", database.size()),
      family("resident_memory_bytes", "gauge", "The memory that the server holds.", Deno.memoryUsage().rss),
      family("http_requests_total", "counter", "Requests, by OpenAPI operation and status.", this.#requests),
      family("http_request_duration_seconds", "histogram", "The time until a response begins.", durations),
    ].join("");
  }
}
