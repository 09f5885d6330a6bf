import { useEffect, useState } from "preact/hooks";
import { isOutage } from "./request.ts";

export interface Loaded<Value> {
  /** The last value that came. It stays while a newer one is on its way, so that pages do not flicker. */
  value?: Value;
  error?: Error;
  loading: boolean;
  reload(): void;
}

const RETRY_MILLISECONDS = 2000;

/**
 * Loads a value, and again when `key` changes, after `delay` milliseconds of quiet. While the server is away it keeps
 * trying.
 */
export function useLoad<Value>(
  load: (signal: AbortSignal) => Promise<Value> | undefined,
  key: unknown,
  delay = 0,
): Loaded<Value> {
  const [outcome, setOutcome] = useState<{ key: unknown; value?: Value; error?: Error }>();
  const [attempt, setAttempt] = useState(0);
  const reload = () => setAttempt((count) => count + 1);
  useEffect(() => {
    const controller = new AbortController(), { signal } = controller;
    let timer = setTimeout(async () => {
      try {
        const value = await load(signal);
        if (!signal.aborted) setOutcome({ key, value });
      } catch (error) {
        if (signal.aborted) return;
        if (isOutage(error)) timer = setTimeout(reload, RETRY_MILLISECONDS);
        setOutcome((last) => ({ key, value: last?.value, error: error as Error }));
      }
    }, outcome ? delay : 0);
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [key, attempt]);
  return { value: outcome?.value, error: outcome?.error, loading: !outcome || outcome.key !== key, reload };
}
