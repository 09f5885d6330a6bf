import type { Futility } from "../../../analysis/analysis.ts";
import { tooFewSimulations } from "../../../curves/undecided.ts";
import type { Value } from "../../../results/section.ts";
import { capitalise, formatPValue } from "../../../text/format.ts";

export interface TestOutcome {
  pValue: number;
  isBorderline: boolean;
  simulations: number;
  alpha: number;
  /** Why it could not have found anything, apart from too few simulations. */
  futility?: Futility;
}

/** The sentences, without their p-value or full stop, between which a test decides. */
export interface Answers {
  /** Completes "Borderline evidence that …", and stands alone with a capital. */
  found: string;
  absent: string;
}

export function undecidedHeadline({ message }: Futility): string {
  return `Undecided: ${message}.`;
}

/** Whether a finding is too near the level to be stated flatly. */
export function isTentative(
  { pValue, isBorderline, alpha }: Pick<TestOutcome, "pValue" | "isBorderline" | "alpha">,
): boolean {
  return isBorderline || pValue > alpha / 2.5;
}

export function testHeadline(
  { pValue, isBorderline, simulations, alpha, futility = tooFewSimulations(simulations, alpha) }: TestOutcome,
  { found, absent }: Answers,
): string {
  if (futility) return undecidedHeadline(futility);
  const sentence = isBorderline
    ? `Borderline evidence that ${found}`
    : pValue > alpha
    ? absent
    : isTentative({ pValue, isBorderline, alpha })
    ? `Some evidence that ${found}`
    : found;
  return `${capitalise(sentence)} (${formatPValue(pValue)}).`;
}

export function testValues({ pValue, simulations }: TestOutcome, chance: string): Record<string, Value> {
  return {
    pValue: { title: "p-value", value: pValue, key: true, note: `How often ${chance} depart as far, at any distance.` },
    simulations: {
      title: "Simulations",
      value: simulations,
      note: "More are made where the p-value is near the level.",
    },
  };
}
