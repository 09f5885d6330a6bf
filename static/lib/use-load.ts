import { useEffect, useRef, useState } from "preact/hooks";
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
 * Loads a value, and again once `key` has changed and then stayed for `delay` milliseconds. While the server is away
 * it keeps trying.
 */
export function useLoad<Value>(
  load: (signal: AbortSignal) => Promise<Value> | undefined,
  key: unknown,
  delay = 0,
): Loaded<Value> {
  const [outcome, setOutcome] = useState<{ key: unknown; value?: Value; error?: Error }>();
  const reload = useRef(() => {});
  useEffect(() => {
    const controller = new AbortController(), { signal } = controller;
    let timer: ReturnType<typeof setTimeout>, queue = Promise.resolve(), isWaiting = false;
    async function attempt(): Promise<void> {
      isWaiting = false;
      if (signal.aborted) return;
      clearTimeout(timer);
      try {
        const value = await load(signal);
        if (!signal.aborted) setOutcome({ key, value });
      } catch (error) {
        if (signal.aborted) return;
        if (isOutage(error)) timer = setTimeout(reload.current, RETRY_MILLISECONDS);
        setOutcome((last) => ({ key, value: last?.value, error: error as Error }));
      }
    }
    // A reload waits for the one before it, so that answers come in order however slow the server is.
    reload.current = () => {
      if (!isWaiting) queue = queue.then(attempt);
      isWaiting = true;
    };
    timer = setTimeout(reload.current, outcome?.value === undefined ? 0 : delay);
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [key]);
  const loading = !outcome || outcome.key !== key;
  return { value: outcome?.value, error: outcome?.error, loading, reload: () => reload.current() };
}
