import { Interrupted } from "../checkpoint.ts";

/** What a step gave, or why it gave nothing. */
export type Outcome<Value> = { value: Value; error?: undefined } | { value?: undefined; error: Error };

function failure(error: unknown): { error: Error } {
  if (error instanceof Interrupted || !(error instanceof Error)) throw error;
  return { error };
}

/** Runs a step whose failure is to be reported and not to end the workflow. A request to stop does end it. */
export function attempt<Value>(step: () => Value): Outcome<Value> {
  try {
    return { value: step() };
  } catch (error) {
    return failure(error);
  }
}

export async function attemptAsync<Value>(step: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await step() };
  } catch (error) {
    return failure(error);
  }
}
