import { useState } from "preact/hooks";
import type { FormProblem } from "./request.ts";

export interface Action {
  busy: boolean;
  /** Why the last attempt failed. */
  problem?: FormProblem;
  attempt(work: () => Promise<unknown>): Promise<void>;
  forgetProblem(): void;
}

/** The state of something that a button asks of the server. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<FormProblem>();
  async function attempt(work: () => Promise<unknown>): Promise<void> {
    if (busy) return;
    setBusy(true);
    setProblem(undefined);
    await work().catch(setProblem);
    setBusy(false);
  }
  return { busy, problem, attempt, forgetProblem: () => setProblem(undefined) };
}
