import { useEffect, useRef, useState } from "preact/hooks";
import { type Listeners, LiveStream } from "./live-stream.ts";

/** Listens to the stream at `url`, if there is one, and tells whether the server is away. A page uses only one. */
export function useStream(url: string | undefined, listeners: Listeners): { offline: boolean } {
  const latest = useRef(listeners), [isReachable, setReachable] = useState(true);
  latest.current = listeners;
  useEffect(() => {
    if (!url) return;
    const stream = new LiveStream(url, () => latest.current, setReachable);
    return () => stream.close();
  }, [url]);
  return { offline: url !== undefined && !isReachable };
}
