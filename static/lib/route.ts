import { useEffect, useState } from "preact/hooks";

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

/** Keeps the address in step with a page's state, without leaving the page or adding to the history. */
export function useAddress(hash: string): void {
  useEffect(() => {
    const before = location.hash;
    // Safari refuses to replace the address at the pace of typing.
    const timer = setTimeout(() => location.hash === before && history.replaceState(null, "", hash), 300);
    return () => clearTimeout(timer);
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
