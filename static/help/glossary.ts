import { useEffect, useState } from "preact/hooks";
import type { GlossaryEntry } from "../../routes/manual.ts";

export interface Glossary {
  /** Matches any term, as its one group. */
  terms: RegExp;
  entryOf(term: string): GlossaryEntry;
}

let loading: Promise<Glossary> | undefined, loaded: Glossary | undefined;

export function createGlossary(entries: GlossaryEntry[]): Glossary {
  // A term in lower case may also start a sentence. "AIC" and "K function" must be as they are written.
  const spellings = entries.flatMap((entry) =>
    entry.terms.flatMap((term) =>
      [term, term[0].toUpperCase() + term.slice(1)].map((spelling) => [spelling, entry] as const)
    )
  );
  const byTerm = new Map(spellings), longestFirst = [...byTerm.keys()].sort((a, b) => b.length - a.length);
  const choices = longestFirst.map((term) => term.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")).join("|");
  return {
    terms: new RegExp(`(?<![\\p{L}\\d“"-])(${choices})(?=s?(?![\\p{L}\\d-]))`, "u"),
    entryOf: (term) => byTerm.get(term)!,
  };
}

/** Fetched once, when first needed. Until it has come, or if it cannot, texts go unexplained. */
export function useGlossary(): Glossary | undefined {
  const [glossary, setGlossary] = useState(loaded);
  useEffect(() => {
    if (glossary) return;
    loading ??= fetch("/assets/glossary.json").then(async (response) => loaded = createGlossary(await response.json()));
    loading.then(setGlossary, () => loading = undefined);
  }, []);
  return glossary;
}
