import { createContext } from "preact";
import { useContext, useEffect, useMemo } from "preact/hooks";
import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import type { FormSchema } from "../form/schema.ts";
import { datasets, type Me, session } from "./api.ts";
import { useChanges } from "./changes.ts";
import { assumeUser } from "./request.ts";
import { type Loaded, useLoad } from "./use-load.ts";

/** What every page may take for granted: who is here, and what the server can compute. */
export interface Lab {
  me: Me;
  analyses: Map<string, AnalysisDescription>;
  titleOf(analysis: string): string;
  /** A parameter or data option: that analysis's, or else the first of its name. */
  settingNamed(name: string, analysis?: string): FormSchema | undefined;
  /** An admin may have deleted it. */
  hasExample(id: string): boolean;
  mayChange(thing: { owner: string | null }): boolean;
}

export const LabContext = createContext<Lab | undefined>(undefined);

export function useLab(): Lab {
  return useContext(LabContext)!;
}

/** For a page with no stream of its own to hear of changes. */
const REFRESH_MILLISECONDS = 20_000;

async function loadStanding(): Promise<{ me: Me; examples: string[] }> {
  const [me, { items }] = await Promise.all([session.me(), datasets.list({ example: "true", limit: 1000 })]);
  assumeUser(me.name);
  return { me, examples: items.map(({ id }) => id) };
}

/** Loads the lab, and keeps it true: at each `visit`, on a change, on coming back to the tab, and when another tab opens. */
export function useLoadedLab(visit: number): Omit<Loaded<Lab>, "loading"> {
  const listed = useLoad(session.analyses, "analyses"), standing = useLoad(loadStanding, visit);
  useChanges(standing.reload);
  useEffect(() => {
    const controller = new AbortController(), tabs = new BroadcastChannel("stipple-tabs");
    const refresh = () => document.hidden || standing.reload(), timer = setInterval(refresh, REFRESH_MILLISECONDS);
    addEventListener("focus", refresh, controller);
    document.addEventListener("visibilitychange", refresh, controller);
    tabs.onmessage = standing.reload;
    tabs.postMessage("opened");
    return () => {
      controller.abort();
      tabs.close();
      clearInterval(timer);
    };
  }, []);
  const value = useMemo((): Lab | undefined => {
    if (!listed.value || !standing.value) return undefined;
    const { me, examples } = standing.value,
      analyses = new Map(listed.value.items.map((analysis) => [analysis.name, analysis]));
    return {
      me,
      analyses,
      settingNamed: (name, analysis = "") =>
        [analyses.get(analysis), ...analyses.values()].map((one) =>
          (one?.params as FormSchema | undefined)?.properties ?? {}
        )
          .find((properties) => Object.hasOwn(properties, name))?.[name],
      titleOf: (name) => analyses.get(name)?.title ?? name,
      hasExample: (id) => examples.includes(id),
      mayChange: ({ owner }) => me.admin || owner === me.name,
    };
  }, [listed.value, JSON.stringify(standing.value)]);
  const failed = listed.error ? listed : standing;
  return { value, error: failed.error, reload: failed.reload };
}
