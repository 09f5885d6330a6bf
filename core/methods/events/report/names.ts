import type { Series } from "../../../data/types.ts";

/** Names for sentences and legends: without a file's ending, and distinct even where one file supplies several series. */
export function namesOf(series: Series[]): string[] {
  const bare = series.map(({ name, selection }) => {
    const stem = name.replace(/\.(csv|tsv|txt|dat|xlsx|(geo)?json)(\.gz)?$/i, "") || "series";
    return selection ? `${stem}, ${selection}` : stem;
  });
  return bare.map((name, i) => bare.indexOf(name) < i ? `${name} (input ${i})` : name);
}

export function quoted(name: string): string {
  return `“${name}”`;
}

export function responseName(source: number, name: string): string {
  return source === 0 ? "the self-response" : `the response to ${quoted(name)}`;
}

/** What stands for a source in the names of tables and plots. */
export function sourceSlug(source: number): string {
  return source === 0 ? "self" : `input-${source}`;
}
