import { useEffect, useRef } from "preact/hooks";

const CHANGE = "labchange";

/** Tells the whole page that what it has loaded may be out of date. */
export function announceChange(): void {
  dispatchEvent(new Event(CHANGE));
}

/** Hears the page's stream say that datasets, roles or settings have changed, or that it may have missed such news. */
export function useChanges(listener: () => void): void {
  const latest = useRef(listener);
  latest.current = listener;
  useEffect(() => {
    const controller = new AbortController();
    addEventListener(CHANGE, () => latest.current(), controller);
    return () => controller.abort();
  }, []);
}
