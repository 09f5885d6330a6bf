import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import { type Me, session } from "./api.ts";

/** What every page may take for granted: who is here, and what the server can compute. */
export interface Lab {
  me: Me;
  analyses: Map<string, AnalysisDescription>;
  titleOf(analysis: string): string;
  mayChange(thing: { owner: string | null }): boolean;
}

export const LabContext = createContext<Lab | undefined>(undefined);

export function useLab(): Lab {
  return useContext(LabContext)!;
}

export async function loadLab(): Promise<Lab> {
  const [me, { items }] = await Promise.all([session.me(), session.analyses()]);
  const analyses = new Map(items.map((analysis) => [analysis.name, analysis]));
  return {
    me,
    analyses,
    titleOf: (name) => analyses.get(name)?.title ?? name,
    mayChange: ({ owner }) => me.admin || owner === me.name,
  };
}
