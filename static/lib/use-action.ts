import { useEffect, useRef, useState } from "preact/hooks";
import { type FormProblem, isOutage, request } from "./request.ts";

export interface Action {
  busy: boolean;
  /** Why the last attempt failed. */
  problem?: FormProblem;
  attempt(work: () => Promise<unknown>): Promise<void>;
  forgetProblem(): void;
}

const RETRY_MILLISECONDS = 2000;

/** For a button whose first click changes what is under the pointer, so that a double click does not undo itself. */
export function onOneClick(act: () => void): (event: MouseEvent) => void {
  return ({ detail }) => detail <= 1 && act();
}

/** The state of something that a button asks of the server. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false), isUnderWay = useRef(false);
  const [problem, setProblem] = useState<FormProblem>();
  // That the server cannot be reached is true only until it is back.
  useEffect(() => {
    if (!isOutage(problem)) return;
    const forget = () => setProblem((latest) => latest === problem ? undefined : latest);
    const timer = setInterval(() => request("/healthz").then(forget, () => {}), RETRY_MILLISECONDS);
    return () => clearInterval(timer);
  }, [problem]);
  async function attempt(work: () => Promise<unknown>): Promise<void> {
    if (isUnderWay.current) return;
    setBusy(isUnderWay.current = true);
    setProblem(undefined);
    await work().catch(setProblem);
    setBusy(isUnderWay.current = false);
  }
  return { busy, problem, attempt, forgetProblem: () => setProblem(undefined) };
}
