import { z } from "zod";
import { MAX_INPUTS } from "../../../data/options.ts";
import { MAX_TREND } from "../fit/linear/confounders.ts";
import { InputError } from "../../../errors.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { defineEventModel, type EventModel, type EventSetting } from "../../../simulation/model.ts";
import { type IntensityModel, responseOfPowers } from "../model/linear/response.ts";
import { simulationReport } from "../report/simulation-report.ts";
import { planSimulation } from "../model/linear/simulation-plan.ts";
import { MAX_SIMULATED_EVENTS } from "../model/simulation-limits.ts";
import { REFERENCES } from "../../../results/references.ts";
import { drawEvents } from "../model/linear/running-intensity.ts";

const mu = z.number().meta({
  title: "Background rate μ",
  description: "Events per unit of time, before any response.",
});
const decay = z.number().positive().meta({ title: "Decay", description: "How fast responses fade, per unit of time." });
const coefficients = z.array(z.number()).max(10);
export const maxEvents = z.int().min(1).max(MAX_SIMULATED_EVENTS).optional().meta({
  title: "Most events",
  description:
    "The simulation stops here. By default 100,000, or about three times the expected number if that is more.",
});

/** One series' parameters, named as a fit reports them. */
const linearParams = z.strictObject({
  mu,
  decay,
  selfCoefficients: coefficients.default([]).meta({
    title: "Self coefficients",
    description: "a0, a1, … in the response to its own events, (a0 + a1 t + …) exp(−decay × t).",
  }),
  inputCoefficients: z.array(coefficients).max(MAX_INPUTS).default([]).meta({
    title: "Input coefficients",
    description: "A list b0, b1, … for each input.",
  }),
  inputDecays: z.array(z.number().positive()).max(MAX_INPUTS).optional().meta({
    title: "Input decays",
    description: "A decay for each input. Left out, they share the one decay.",
  }),
  trendCoefficients: z.array(z.number()).max(MAX_TREND).default([]).meta({
    title: "Trend coefficients",
    description: "Of the Legendre polynomials of degree 1, 2, … over the period, added to μ.",
  }),
  waves: z.array(z.strictObject({
    length: z.number().positive().meta({ title: "Length", description: "The time after which the wave repeats." }),
    cosine: z.number().default(0).meta({
      title: "Cosine",
      description: "The rate that its cosine adds at the period's start.",
    }),
    sine: z.number().default(0).meta({
      title: "Sine",
      description: "The rate that its sine adds a quarter of a length later.",
    }),
  })).max(32).default([]).meta({ title: "Waves", description: "The harmonics of any cycles, added to μ." }),
});

const partnerParams = linearParams.extend({
  otherCoefficients: coefficients.default([]).meta({
    title: "Coefficients for the other series",
    description: "b0, b1, … in the response to the other series' events.",
  }),
  otherDecay: z.number().positive().optional().meta({
    title: "Decay for the other series",
    description: "Left out, that response shares the one decay.",
  }),
});

function linearModel(params: z.output<typeof linearParams>, { inputs }: EventSetting, path = "model"): IntensityModel {
  for (const name of ["inputCoefficients", "inputDecays"] as const) {
    const given = params[name]?.length ?? inputs.length;
    if (given === inputs.length) continue;
    throw new InputError(
      `${name} has ${plural(given, "entry", "entries")}, but ${plural(inputs.length, "input was", "inputs were")} ` +
        "given: it needs one for each.",
      `${path}.${name}`,
    );
  }
  const toInputs = params.inputCoefficients.map((own, i) =>
    responseOfPowers(params.inputDecays?.[i] ?? params.decay, own)
  );
  const responses = [responseOfPowers(params.decay, params.selfCoefficients), ...toInputs];
  return { baseline: [params.mu, ...params.trendCoefficients], waves: params.waves, responses };
}

function partnerModel(params: z.output<typeof partnerParams>, setting: EventSetting, path: string): IntensityModel {
  const { responses, ...background } = linearModel(params, setting, path);
  const toOther = responseOfPowers(params.otherDecay ?? params.decay, params.otherCoefficients);
  return { ...background, responses: responses.toSpliced(1, 0, toOther) };
}

interface Declaration<Shape extends z.ZodRawShape> {
  name: string;
  title: string;
  description: string;
  params: z.ZodObject<Shape>;
  example: Record<string, unknown>;
  build(params: z.output<z.ZodObject<Shape>>, setting: EventSetting): IntensityModel[];
  /** Completes "We simulated …". */
  describe(params: z.output<z.ZodObject<Shape>>): string;
}

function intensityModel<Shape extends z.ZodRawShape>(
  { build, describe, ...declaration }: Declaration<Shape>,
): EventModel {
  type Own = z.output<z.ZodObject<Shape>>;
  const plan = (params: Record<string, unknown>, setting: EventSetting) =>
    planSimulation(build(params as Own, setting), setting, params.maxEvents as number | undefined);
  return defineEventModel<z.ZodObject>({
    ...declaration,
    params: declaration.params.extend({ maxEvents }),
    expectedCount: (params, setting) => plan(params, setting).cap,
    simulate(params, setting, random) {
      const planned = plan(params, setting), drawn = drawEvents(planned.models, planned, planned.cap, random);
      return simulationReport(planned, drawn, describe(params as Own), REFERENCES.ogata);
    },
  });
}

const hawkes = intensityModel({
  name: "hawkes",
  title: "Self-exciting events (Hawkes)",
  description: "Each event, and each input event, raises or lowers the rate by an amount that fades exponentially.",
  example: { mu: 0.3, selfMass: 0.5 },
  params: z.strictObject({
    mu,
    decay: decay.default(1).meta(decay.meta()!),
    selfMass: z.number().default(0).meta({
      title: "Self mass",
      description:
        "The further events that each event adds: 0 for none, negative for inhibition, 1 or more to explode.",
    }),
    inputMass: z.number().optional().meta({
      title: "Input mass",
      description: "The events that each input event adds. Needed only with inputs.",
    }),
  }),
  build({ mu, decay, selfMass, inputMass }, { inputs }) {
    if (inputs.length > 0 && inputMass === undefined) {
      throw new InputError(
        "With an input, the model needs inputMass: the events that each input event adds.",
        "model.inputMass",
      );
    }
    if (inputs.length === 0 && inputMass) {
      throw new InputError(`inputMass is ${inputMass}, but no input series was given.`, "inputs");
    }
    const responses = [selfMass, ...inputs.map(() => inputMass!)].map((mass) => ({ decay, masses: [mass] }));
    return [{ baseline: [mu], responses }];
  },
  describe: ({ mu, decay, selfMass, inputMass }) =>
    `a Hawkes process (background rate ${formatNumber(mu, 6)}, decay ${formatNumber(decay, 6)}, self mass ` +
    `${formatNumber(selfMass, 6)}${inputMass ? `, input mass ${formatNumber(inputMass, 6)}` : ""})`,
});

const linearIntensity = intensityModel({
  name: "linear-intensity",
  title: "Events with any responses",
  description: "The model that fit-intensity fits, with its coefficients as that reports them.",
  example: { mu: 0.3, decay: 1, selfCoefficients: [0.3, 0.2] },
  params: linearParams,
  build: (params, setting) => [linearModel(params, setting)],
  describe: () => "Ogata's linear causal model",
});

const mutualIntensity = intensityModel({
  name: "mutual-intensity",
  title: "Two series that drive each other",
  description: "Two series of events, each of which responds to its own events and to the other's.",
  example: {
    first: { mu: 0.3, decay: 1, selfCoefficients: [0.3] },
    second: { mu: 0.3, decay: 1, selfCoefficients: [0.3], otherCoefficients: [0.4] },
  },
  params: z.strictObject({
    first: partnerParams.meta({ title: "First series", description: "Its background rate and its responses." }),
    second: partnerParams.meta({ title: "Second series", description: "Its background rate and its responses." }),
  }),
  build: (
    { first, second },
    setting,
  ) => [partnerModel(first, setting, "model.first"), partnerModel(second, setting, "model.second")],
  describe: () => "two series that respond to each other, each by Ogata's linear causal model,",
});

export const eventModels: EventModel[] = [hawkes, linearIntensity, mutualIntensity];
