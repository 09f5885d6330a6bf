import { useEffect, useRef } from "preact/hooks";

const CHANGE = "labchange";
/** A burst of changes is heard once, and a page that is being left because of its own deletion does not hear of it. */
const DELAY_MILLISECONDS = 250;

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
    let timer: ReturnType<typeof setTimeout> | undefined;
    const tell = () => {
      timer = undefined;
      latest.current();
    };
    addEventListener(CHANGE, () => timer ??= setTimeout(tell, DELAY_MILLISECONDS), controller);
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, []);
}
