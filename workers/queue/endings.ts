import { InputError, messageOf } from "../../core/errors.ts";
import { plural } from "../../core/text/format.ts";
import type { Ending } from "../../store/job-changes.ts";
import { Refusal } from "../../store/refusal.ts";
import { WorkerLost } from "../engine/thread.ts";

export const CANCELLED: Ending = { state: "cancelled" };

export function timedOut(seconds: number): Ending {
  const message = `The job passed this server's time limit of ${plural(seconds, "second")}. ` +
    "Try fewer simulations or fewer points, or ask an admin to raise the limit.";
  return { state: "failed", error: { code: "time-limit", message } };
}

export function failure(thrown: unknown): Ending {
  const message = messageOf(thrown);
  if (thrown instanceof InputError) {
    return { state: "failed", error: { code: "invalid-input", message, field: thrown.field } };
  }
  const code = thrown instanceof Refusal ? thrown.code : thrown instanceof WorkerLost ? "worker-lost" : "internal";
  return { state: "failed", error: { code, message } };
}
