import { observedIntervals } from "../../../../data/time/observed.ts";
import type { TriedExplanation } from "../../../../inference/explanations.ts";
import { evenSteps } from "../../../../numeric/summaries.ts";
import type { Layer } from "../../../../results/plot.ts";
import { type NextStep, tableOfRows } from "../../../../results/result.ts";
import { joinSections, type Section, tableSection, type Value } from "../../../../results/section.ts";
import { listWords, perTime, plural } from "../../../../text/format.ts";
import type { Confounder, ConfounderName } from "../../fit/linear/confounders.ts";
import { LinearDesign } from "../../fit/linear/design.ts";
import { type FittedSeries, isFound, type SeriesPlan, type SourceEffect } from "../../fit/linear/fit-series.ts";
import type { ResponseRetest } from "../../fit/linear/retest.ts";
import { fitBackground } from "../../fit/linear/term-search.ts";
import type { LinearProblem } from "../../fit/linear/candidates.ts";
import { delayed } from "../../model/impulses.ts";
import { backgroundAt, type BackgroundRate } from "../../model/linear/background.ts";
import { cycleFigure, cycleInWords } from "../cycle-figures.ts";
import { momentWriter } from "../moments.ts";
import { binCountFor, binnedRate, ratesOfEach, timeBins } from "../rate-figures.ts";
import { timeAxis } from "../rescaling-figures.ts";

/** Each completes "allowing for …". */
export const CONFOUNDER_PHRASES: Record<ConfounderName, string> = {
  trend: "a drift in the rate",
  cycle: "cycles",
  gaps: "gaps in the record",
  stimulus: "the stimulus",
};

export type ResponseCheck = TriedExplanation<ResponseRetest>;

/** The same, as the subject of a sentence, and with the cycle that was found. */
export function causeInWords({ confounder: { cause, problem }, phrase }: ResponseCheck, unit?: string): string {
  if (cause === "cycle") return `a ${cycleInWords(problem!.space.cycles![0], unit)}`;
  return cause === "stimulus" ? "the stimulus that the trials share" : phrase;
}

/** What explains these effects, if some were found and none survives. */
export function explanationOfAll(effects: SourceEffect[], alpha: number): ResponseCheck | undefined {
  const explanations = effects.filter((effect) => isFound(effect, alpha)).map(({ checks }) => checks?.explainedBy);
  return explanations.every(Boolean) ? explanations[0] : undefined;
}

export function explainedByValue(check: ResponseCheck | undefined, unit?: string): Value {
  return {
    title: "Explained by",
    value: check?.name,
    words: check && causeInWords(check, unit),
    note: "Once this is allowed for, the finding is gone. The p-values and estimates do not allow for it.",
  };
}

function backgroundOf(problem: LinearProblem): BackgroundRate {
  const design = new LinearDesign(problem.observations, problem.space), fit = fitBackground(problem, design);
  return design.modelOf(fit, fit.coefficients);
}

/** The rate of every series over the period, with a fitted drift or with the silences. */
function overTimeFigure(plan: SeriesPlan, { cause, problem, silences }: Confounder): Section {
  const { observations, names, unit } = plan,
    { period } = observations,
    table = `shared-${cause}`,
    marks = `${table}-marks`;
  const bins = timeBins(observations, (silences ? 3 : 1) * binCountFor(observations.sources[0].times.length));
  const rates = ratesOfEach(observations.sources, names, (series) => binnedRate(series, observations, bins), {
    table,
    x: "time",
  });
  const title = silences ? "Silences" : "Drift in the rate";
  const drift = () => {
    const { baseline } = backgroundOf(problem!), time = evenSteps(...period, 201);
    return {
      time,
      background: time.map((at) => Math.max(0, backgroundAt({ baseline }, problem!.observations.period, at))),
    };
  };
  const top = Math.max(...Object.values(rates.columns).flatMap((column) => [...column]).filter(Number.isFinite));
  // Three rows for each silence, the last of them blank, shade it from bottom to top.
  const shading = () => ({
    time: silences!.flatMap(([start, end]) => [start, end, end]),
    lower: silences!.flatMap(() => [0, 0, NaN]),
    upper: silences!.flatMap(() => [top, top, NaN]),
  });
  const layers: Layer[] = silences
    ? [
      { mark: "band", label: "Silences", role: "simulated", table: marks, x: "time", lower: "lower", upper: "upper" },
      ...rates.layers,
    ]
    : [...rates.layers, {
      mark: "line",
      label: "Fitted drift",
      role: "fitted",
      table: marks,
      x: "time",
      y: "background",
    }];
  return joinSections(
    silences &&
      tableSection("silences", { title }, {
        start: silences.map(([start]) => start),
        end: silences.map(([, end]) => end),
      }),
    tableSection(marks, { title: silences ? "Silences, as they are drawn" : title }, silences ? shading() : drift()),
    tableSection(table, { title: "Rates over the period" }, { time: bins.middles, ...rates.columns }, {
      kind: "chart",
      name: table,
      title,
      caption: silences
        ? `In ${plural(silences.length, "shaded stretch", "shaded stretches")} no series has an event for longer ` +
          "than chance allows. If nothing was recorded then, leave them out of the period: events that stop and " +
          "start together look related."
        : "The rate of each series over the period. Events crowd together wherever the rate is high, which imitates a slow response.",
      x: timeAxis({ ...plan, period }),
      y: { label: "Rate", unit: `events ${perTime(unit)}`, min: 0 },
      layers,
    }),
  );
}

/** The name of the figure that shows a cause. That of the stimulus is the rate within a trial, which is always drawn. */
export function causeFigureName({ confounder: { cause } }: ResponseCheck): string {
  return cause === "stimulus" ? "intensity" : `shared-${cause}`;
}

function causeFigure(plan: SeriesPlan, confounder: Confounder): Section {
  const { cause, problem } = confounder;
  if (cause !== "cycle") return cause === "stimulus" ? {} : overTimeFigure(plan, confounder);
  // The tests place a rounded event in the step before its time, which would put the cycle early.
  const { space } = problem!, observations = delayed(problem!.observations, plan.grid?.step ?? 0);
  return cycleFigure("shared-cycle", {
    ...plan,
    observations,
    cycle: space.cycles![0],
    background: backgroundOf(problem!),
  });
}

/** Each different thing that explains one of the responses. */
export function explanationsOf({ effects }: FittedSeries): ResponseCheck[] {
  const checks = effects.toReversed().flatMap(({ checks }) => checks?.explainedBy ?? []);
  return checks.filter(({ name }, i) => checks.findIndex((other) => other.name === name) === i);
}

/** The table `checks`, and a figure of each thing that explains a response. */
export function checkFigures(fitted: FittedSeries): Section {
  const rows = fitted.effects.flatMap(({ name: source, checks }) =>
    (checks?.tried ?? []).map(({ name, aicGain, pValue, simulations, survives }) => ({
      source,
      check: name,
      aicGain,
      pValue,
      simulations,
      survives,
    }))
  );
  if (rows.length === 0) return {};
  const note =
    "Each test also allows for those above it. A blank p-value means that the series shows no sign of that cause, or none beyond what its own bursts give.";
  return joinSections(
    tableSection("checks", { title: "What else could explain a response", note }, tableOfRows(rows)),
    ...explanationsOf(fitted).map(({ confounder }) => causeFigure(fitted.plan, confounder)),
  );
}

/** The intervals between the silences, as a user would give them. Rounded times need a step more at their ends. */
function periodToOffer(plan: SeriesPlan, { observations }: LinearProblem): (string | number)[][] {
  const [first, last] = plan.observations.period, intervals: number[][] = [];
  for (const [from, to] of observedIntervals(observations)) {
    const start = Math.max(first, from), end = Math.min(last, to + (plan.grid?.step ?? 0));
    if (start <= (intervals.at(-1)?.[1] ?? -Infinity)) intervals.at(-1)![1] = end;
    else if (start < end) intervals.push([start, end]);
  }
  return intervals.map((ends) => ends.map(momentWriter(plan)));
}

/** The same analysis, allowing for all that the last check of an explained effect did. */
export function allowingStep(analysis: string, plan: SeriesPlan, { checks }: SourceEffect): NextStep[] {
  const applied = (checks?.explainedBy ? checks.tried : []).filter(({ confounder }) => confounder.problem);
  if (applied.length === 0) return [];
  const problem = applied.at(-1)!.confounder.problem!, { trend, decayRange, cycles = [] } = problem.space;
  const settings: Record<ConfounderName, () => Record<string, unknown>> = {
    trend: () => trend > 1 ? { trend, decayRange } : { trend },
    cycle: () => ({
      cycles: cycles.slice(0, 4).map(({ length }) => length),
      harmonics: Math.max(...cycles.map(({ harmonics }) => harmonics)),
    }),
    gaps: () => ({ period: periodToOffer(plan, problem) }),
    stimulus: () => ({ trialRate: true }),
  };
  const params = Object.assign({}, ...applied.map(({ confounder }) => settings[confounder.cause]()));
  return [{ title: `Allow for ${listWords(applied.map(({ phrase }) => phrase))}`, analysis, params }];
}
