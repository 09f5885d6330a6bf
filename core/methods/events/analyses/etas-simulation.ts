import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { REFERENCES } from "../../../results/references.ts";
import { defineEventModel, type EventModel, type EventSetting } from "../../../simulation/model.ts";
import { formatNumber } from "../../../text/format.ts";
import { EtasIntensity } from "../model/etas/etas-intensity.ts";
import { type EtasModel, expectedBranchingRatio } from "../model/etas/etas-model.ts";
import { simulationLimits } from "../model/simulation-limits.ts";
import { drawFrom } from "../model/thinning.ts";
import { simulationReport } from "../report/simulation-report.ts";
import { maxEvents } from "./linear-models.ts";

/** Named as a fit reports them. */
const params = z.strictObject({
  mu: z.number().positive().meta({ title: "Background rate μ", description: "Untriggered events per unit of time." }),
  K: z.number().min(0).meta({
    title: "Productivity K",
    description: "The rate of aftershocks of a shock at the least magnitude is K (t + c)^(−p).",
  }),
  c: z.number().positive().meta({ title: "Onset delay c", description: "The time before aftershocks start to fade." }),
  alpha: z.number().min(0).max(10).meta({
    title: "Magnitude efficiency α",
    description: "One more unit of magnitude multiplies the aftershocks by exp(α).",
  }),
  p: z.number().min(0.1).max(5).meta({
    title: "Omori exponent p",
    description: "Aftershocks fade as time to the power −p.",
  }),
  bValue: z.number().positive().max(10).default(1).meta({
    title: "b-value",
    description: "Each unit of magnitude is 10^b times rarer than the last.",
  }),
  minMagnitude: z.number().default(3).meta({ title: "Least magnitude", description: "Of the simulated events." }),
  maxMagnitude: z.number().optional().meta({
    title: "Greatest magnitude",
    description: "Of the simulated events. By default five more than the least.",
  }),
  maxEvents,
});

function plan(given: z.output<typeof params>, { period, inputs }: EventSetting) {
  const { mu, K, c, alpha, p, bValue, minMagnitude, maxMagnitude = minMagnitude + 5 } = given,
    duration = period[1] - period[0];
  if (inputs.length > 0) throw new InputError("The ETAS model takes no inputs.", "inputs");
  if (!(maxMagnitude > minMagnitude && maxMagnitude <= minMagnitude + 20)) {
    throw new InputError("The greatest magnitude must lie above the least, and within 20 of it.", "model.maxMagnitude");
  }
  if (c < 1e-14 * duration) {
    throw new InputError(
      `The onset delay c is too short for this period: use ${formatNumber(1e-14 * duration)} or more.`,
      "model.c",
    );
  }
  const model: EtasModel = {
    mu,
    K,
    c,
    alpha,
    p,
    minMagnitude,
    magnitudes: { bValue, range: [minMagnitude, maxMagnitude], step: 0 },
  };
  return {
    model,
    ...simulationLimits(period, mu * duration, expectedBranchingRatio(model, duration), given.maxEvents),
  };
}

export const etasSimulation: EventModel = defineEventModel({
  name: "etas",
  title: "Earthquakes with aftershocks (ETAS)",
  description: "Each shock triggers others, more the larger it is, at a rate that fades by Omori's law.",
  params,
  example: { mu: 0.5, K: 0.014, c: 0.01, alpha: 1.5, p: 1.2 },
  expectedCount: (given, setting) => plan(given, setting).cap,
  simulate(given, setting, random) {
    const { model, ...limits } = plan(given, setting), { period } = setting, { bValue, range } = model.magnitudes;
    const drawn = drawFrom(
      [new EtasIntensity(model, period[1] - period[0])],
      { period, inputs: [] },
      limits.cap,
      random,
    );
    const values = (["mu", "K", "c", "alpha", "p"] as const).map((name) => `${name} ${formatNumber(model[name], 6)}`);
    const description = `an ETAS catalogue (${values.join(", ")}; b-value ${bValue}, magnitudes ${range.join(" to ")})`;
    return simulationReport(limits, drawn, description, REFERENCES.ogataEtas);
  },
});
