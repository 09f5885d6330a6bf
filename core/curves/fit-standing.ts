import { canReject } from "../inference/monte-carlo-test.ts";
import type { Value } from "../results/section.ts";
import { formatPValue } from "../text/format.ts";
import type { FitCheck } from "./check-fit.ts";

/** What a check allows to be said of a model. One with too few simulations to reject leaves it unchecked. */
export function fitStanding(check?: FitCheck): "fits" | "borderline" | "rejected" | "unchecked" {
  if (!check || !canReject(check.simulations, 0.05)) return "unchecked";
  return check.isBorderline ? "borderline" : check.isRejected ? "rejected" : "fits";
}

/** "the Thomas model fits (p = 0.42)" */
export function describeStanding(model: string, check?: FitCheck): string {
  const standing = fitStanding(check);
  if (standing === "unchecked") return `${model} is unchecked`;
  const words = { fits: "fits", borderline: "is borderline", rejected: "does not fit" }[standing];
  return `${model} ${words} (${formatPValue(check!.pValue)})`;
}

export function fitPValue(check?: FitCheck): Value {
  return {
    title: "Goodness of fit, p",
    value: check?.pValue,
    note:
      "How often patterns simulated from the model stray as far from it as the data do. Under 0.05, it does not fit.",
  };
}
