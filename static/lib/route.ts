import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

/** `#/jobs/12?tab=a` has the path ["jobs", "12"]. Every page is named by its hash, so every page has a link. */
export interface PageAddress {
  path: string[];
  query: URLSearchParams;
}

export type Query = Record<string, string | number | undefined>;

export function parseRoute(hash: string): PageAddress {
  const [, path, query] = /^#?\/?([^?]*)\??(.*)$/s.exec(hash)!;
  return { path: path.split("/").filter(Boolean), query: new URLSearchParams(query) };
}

/** "?a=1", without the entries that are empty. */
export function queryString(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  return given.length > 0 ? `?${new URLSearchParams(given.map(([key, value]) => [key, String(value)]))}` : "";
}

export function link(path: string, query: Query = {}): string {
  return `#/${path}${queryString(query)}`;
}

export function go(hash: string): void {
  location.hash = hash;
}

/** Lists as this tab last showed them, so that going back to one after a deletion keeps its search. */
export const lastVisited = { jobs: link("jobs"), datasets: link("datasets") };

/** Keeps the address in step with a page's state, without leaving the page or adding to the history. */
export function useAddress(hash: string): void {
  const own = useRef(location.hash);
  useLayoutEffect(() => {
    function write(): void {
      if (location.hash !== own.current || location.hash === hash) return;
      try {
        history.replaceState(null, "", hash);
      } catch {
        // Browsers refuse this, aloud or in silence, when it comes at the pace of a held key. So it is tried again.
      }
      own.current = location.hash;
    }
    write();
    const timer = setInterval(write, 1000);
    return () => clearInterval(timer);
  }, [hash]);
}

/** The route, and a count of visits that changes even when a link leads to the same kind of page. */
export function useRoute(): PageAddress & { visit: number } {
  const [route, setRoute] = useState({ ...parseRoute(location.hash), visit: 0 });
  useEffect(() => {
    const update = () => setRoute(({ visit }) => ({ ...parseRoute(location.hash), visit: visit + 1 }));
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  return route;
}
