import { useEffect, useRef, useState } from "preact/hooks";
import { TYPING_PAUSE } from "../components/search-box.ts";
import { apiPath, type Job, type JobProgress, jobs, type Page } from "../lib/api.ts";
import { useChanges } from "../lib/changes.ts";
import type { Query } from "../lib/route.ts";
import { type Loaded, useLoad } from "../lib/use-load.ts";
import { useStream } from "../lib/use-stream.ts";

/** However busy the lab, the list is fetched again no more often than this, in milliseconds. */
const REFRESH = 700;

/** One page of jobs. The stream moves their progress and places in the queue, and says when to fetch them again. */
export function useLiveJobs(query: Query): Loaded<Page<Job>> & { offline: boolean } {
  const found = useLoad(() => jobs.list(query), JSON.stringify(query), TYPING_PAUSE);
  const [progress, setProgress] = useState<Record<string, JobProgress>>({});
  const [positions, setPositions] = useState<Record<string, number>>({});
  const timer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  function refresh(): void {
    timer.current ??= setTimeout(() => {
      timer.current = undefined;
      found.reload();
    }, REFRESH);
  }
  useChanges(refresh);
  const { offline } = useStream(apiPath("events"), {
    state: refresh,
    deleted: refresh,
    queue: (queue: { positions: Record<string, number> }) => setPositions(queue.positions),
    progress: (update: JobProgress & { id: string }) => {
      if (found.value?.items.some(({ id }) => id === update.id)) {
        setProgress((all) => ({ ...all, [update.id]: update }));
      }
    },
  });
  const update = (job: Job): Job => ({
    ...job,
    progress: progress[job.id] ?? job.progress,
    queuePosition: positions[job.id] ?? job.queuePosition,
  });
  return { ...found, offline, value: found.value && { ...found.value, items: found.value.items.map(update) } };
}
