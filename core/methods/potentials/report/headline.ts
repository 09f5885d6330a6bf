import { describeStanding, fitStanding } from "../../../curves/fit-standing.ts";
import type { NextStep } from "../../../results/result.ts";
import type { Report } from "../../../results/section.ts";
import { formatNumber, formatPValue, formatQuantity, listWords } from "../../../text/format.ts";
import { familyOf } from "../model/families.ts";
import {
  describePotential,
  energyAt,
  interactionOf,
  type Potential,
  reachOf,
  repulsionRadius,
  wellOf,
} from "../model/potential.ts";
import {
  CHANCE_AIC,
  departureRanges,
  isInteractionFound,
  isUsablePotential,
  type PotentialOutcome,
  significanceOf,
} from "./outcome.ts";

/** What the points do, and how strongly, around the test's p-value. */
function describeInteraction(potential: Potential, test: string, unit?: string): string {
  const distance = (value: number) => formatQuantity(value, unit), reach = distance(reachOf(potential));
  const half = repulsionRadius(potential, 0.5), well = wellOf(potential);
  const chance = Math.exp(well?.depth ?? -energyAt(potential, 0));
  const closest = `the closest pairs are ${formatNumber(chance, Math.abs(chance - 1) < 0.2 ? 3 : 2)} times as likely ` +
    "as by chance";
  if (!well) {
    return `repel out to ${reach}${test}: ` +
      `${half > 0 ? `pairs within ${distance(half)} are under half as likely as by chance` : closest}`;
  }
  if (well.distance === 0) return `attract out to ${reach}${test}: ${closest}`;
  const turn = distance(familyOf(potential).crossing(potential.shape)! * potential.length);
  return `repel within ${turn} and attract from there to ${reach}${test}, most at ${distance(well.distance)}`;
}

/** What the curves show, where no potential can be trusted. */
function unusableHeadline(outcome: PotentialOutcome, test: string): string {
  const { fits, best, check, pattern: { unit } } = outcome;
  const ranges = departureRanges(outcome).map(({ direction, from, to }) =>
    `${direction} from ${formatNumber(from)} to ${formatQuantity(to, unit)}`
  );
  const shown = ranges.length > 0 ? listWords(ranges) : `not random${test}`;
  const name = `the ${describePotential(best.candidate)} potential`;
  const fault = fits.length > 1 ? "no potential fits" : `${name} does not fit`;
  const cause = check
    ? `(${formatPValue(check.pValue)}${fits.length > 1 ? " for the best" : ""})`
    : "(its reach ran to the limit)";
  return `The points are ${shown}, but ${fault} ${cause}.`;
}

function potentialHeadline(outcome: PotentialOutcome): string {
  const { best, isPoisson, tests: { pValue, isBorderline }, check, pattern: { unit } } = outcome;
  const isSignificant = significanceOf(outcome), name = `${describePotential(best.candidate)} potential`;
  const test = isSignificant === undefined ? " (untested)" : ` (${formatPValue(pValue!)})`;
  if (isBorderline && !isPoisson) {
    const action =
      { none: "interact", repulsion: "repel", attraction: "attract" }[interactionOf(best.potential) as string] ??
        "interact";
    return `Borderline${test}: the points may ${action} out to ${formatQuantity(reachOf(best.potential), unit)}, but ` +
      "chance could well give this pattern.";
  }
  if (isPoisson) {
    return `No sign of interaction${isSignificant ? "" : test}: no potential describes the points better than a ` +
      "random pattern does.";
  }
  if (!isInteractionFound(outcome) || interactionOf(best.potential) === "none") {
    const verdict = best.aic >= 0
      ? "does no better than a random pattern"
      : "gains no more than it often does on a random pattern";
    if (isSignificant) return `The points are not random${test}, but the ${name} does not describe them.`;
    return `No clear sign of interaction${test}: the ${name} ${verdict}.`;
  }
  if (best.collapses) {
    const reach = best.limit === "reach" ? "" : ` out to ${formatQuantity(reachOf(best.potential), unit)}`;
    return `The points attract${reach}${test}, but as a description only: the fitted potential would collapse them into one clump. Try a cluster model.`;
  }
  if (!isUsablePotential(outcome)) return unusableHeadline(outcome, test);
  const isUncertain = isSignificant === undefined && best.aic > CHANCE_AIC;
  const standing =
    { fits: "fits", borderline: "barely fits", unchecked: "is unchecked", rejected: "" }[fitStanding(check)];
  return `The points ${isUncertain ? "may " : ""}${describeInteraction(best.potential, test, unit)}. The ${name} ` +
    `${standing}.`;
}

function potentialFindings(outcome: PotentialOutcome): (string | false | undefined)[] {
  const { best, fits, intervals, check, pattern: { unit } } = outcome,
    name = `${describePotential(best.candidate)} potential`;
  if (!isInteractionFound(outcome) || best.collapses) return [];
  if (!isUsablePotential(outcome)) {
    return [
      check &&
      `As a rough description only, by the ${name} the points ${describeInteraction(best.potential, "", unit)}.`,
      "An uneven density, structure at a second scale, or an order as strict as a lattice's can defeat every potential.",
    ];
  }
  const well = wellOf(best.potential),
    rivals = fits.filter(({ aic, potential }) =>
      Math.abs(aic - best.aic) < 2 && familyOf(potential).hasHardCore !== familyOf(best.potential).hasHardCore
    );
  return [
    intervals?.reach &&
    `The 95% interval for the reach is ${formatNumber(intervals.reach[0])} to ` +
      `${formatQuantity(intervals.reach[1], unit)}.`,
    best.limit === "hard-core" &&
    `The core is as good as hard: points do not come closer than about ${formatQuantity(best.potential.length, unit)}.`,
    well && well.distance > 0 &&
    `A pair ${formatQuantity(well.distance, unit)} apart is ${formatNumber(Math.exp(well.depth))} times as likely as ` +
      "by chance.",
    check && `Beside patterns simulated from it, ${describeStanding("the potential", check)}.`,
    rivals.length > 0 &&
    `The ${listWords(rivals.map(({ candidate }) => describePotential(candidate)))} ` +
      `${rivals.length > 1 ? "potentials do" : "potential does"} about as well by AIC.`,
  ];
}

function potentialNextSteps(outcome: PotentialOutcome): (NextStep | false)[] {
  const { best, setting, fits } = outcome, isFound = isInteractionFound(outcome);
  const isClustered = best.collapses || departureRanges(outcome).some(({ direction }) => direction === "clustered");
  return [
    isFound && isClustered && setting.dimension === 2 && { title: "Fit a cluster model", analysis: "fit-cluster" },
    isFound && setting.periodic &&
    { title: "Leave the edges free", analysis: "fit-potential", params: { edge: "window", likelihood: "auto" } },
    isFound && fits.length === 1 && !isUsablePotential(outcome) &&
    { title: "Try another potential", analysis: "fit-potential", ask: "potential" },
    { title: "See at which distances it departs from chance", analysis: "classify" },
  ];
}

/** The headline, the findings below it, and what to do next. */
export function potentialAnswer(outcome: PotentialOutcome): Report {
  return {
    headline: potentialHeadline(outcome),
    findings: potentialFindings(outcome).filter((finding) => typeof finding === "string"),
    nextSteps: potentialNextSteps(outcome).filter((step) => step !== false),
  };
}
