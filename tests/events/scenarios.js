// Simulated series of the kinds that people bring, each as files and as the observations that those hold.
import { responseOfPowers } from "../../core/methods/events/model/linear/response.ts";
import { drawEvents } from "../../core/methods/events/model/linear/running-intensity.ts";
import { run, tableFile } from "../support/analysis.js";
import { poissonTimes } from "./direct.js";

const PERIOD = [0, 150], DAY = 86_400_000, ORIGIN = Date.UTC(2020, 1, 27);

const eventInput = (random) => ({ times: poissonTimes(random, 0.2 + 0.4 * random.uniform(), PERIOD) });

function sampledInput(random) {
  const step = [0.5, 1, 2][random.below(3)], length = PERIOD[1] / step;
  let level = 0;
  const values = Float64Array.from({ length }, () => level = 0.7 * level + 0.5 * random.normal());
  return { times: values.map((_, j) => (j + 1) * step), values, weights: values.map((value) => value * step) };
}

/** The masses of each response, the makers of the inputs, and how the series is written down. */
export const SCENARIOS = {
  "no response at all": { masses: [[], []], inputs: [eventInput] },
  "self-excitation": { masses: [[0.3, 0.3]] },
  "self-inhibition": { masses: [[-1.5]], mu: 2 },
  "a dead time and a rebound": { masses: [[-0.8, 0, 0.7]], mu: 1 },
  "a delayed input": { masses: [[0.2], [0, 0, 0.9]], inputs: [eventInput] },
  "an inhibiting input": { masses: [[0.2], [-1, -0.5]], inputs: [eventInput], mu: 1.2 },
  "a sampled input of both signs": { masses: [[0.2], [0.3, 0.4]], inputs: [sampledInput] },
  "three inputs": { masses: [[0.1], [0.6], [-0.4], [0.4]], inputs: [eventInput, eventInput, sampledInput] },
  "coarse times with ties": { masses: [[0.5], [0.5]], inputs: [eventInput], resolution: 0.25 },
  "dates": { masses: [[0.4], [0.5]], inputs: [eventInput], resolution: 1 / 1024, isDated: true },
  "a trend": { masses: [[0.3]], trendCoefficients: [0.4, 0.1] },
};

/** Draws a scenario, and a form to fit to it that is seldom the true one. */
export function drawScenario(scenario, random) {
  const { masses, inputs = [], mu = 0.5, trendCoefficients = [], resolution, isDated } = scenario;
  const given = inputs.map((make) => make(random)), decay = Math.exp(0.6 * random.normal());
  const model = { baseline: [mu, ...trendCoefficients], responses: masses.map((masses) => ({ decay, masses })) };
  const [times] = drawEvents([model], { period: PERIOD, inputs: given }, 2000, random).series;
  const unit = isDated ? 1 : 10 ** (random.below(13) - 6), start = isDated ? 0 : unit * [0, -40, 5000][random.below(3)];
  const written = (time) => start + unit * (resolution ? resolution * Math.round(time / resolution) : time);
  const sources = [{ times }, ...given].map(({ times, values, weights }) => ({
    times: times.map(written),
    values,
    weights: weights?.map((weight) => weight * unit),
  }));
  const cell = (time) => isDated ? new Date(ORIGIN + time * DAY).toISOString() : time, period = PERIOD.map(written);
  const files = sources.map(({ times, values }, i) =>
    tableFile({ time: Array.from(times, cell), ...values && { value: values } }, `series-${i}.csv`)
  );
  const selfTerms = inputs.length > 0 ? random.below(4) : 1 + random.below(4), inputTerms = 1 + random.below(3);
  const form = { terms: [selfTerms, ...inputs.map(() => inputTerms)], trend: trendCoefficients.length };
  const params = { period: period.map(cell), selfTerms, inputTerms: form.terms[1], trend: form.trend, bootstrap: 0 };
  const fit = (more) => run("fit-intensity", files[0], { ...params, correctRounding: false, ...more }, files.slice(1));
  return { observations: { period, sources }, form, fit };
}

/** The model that a result reports, from its table of parameters. */
export function reportedModel(result) {
  const { parameters: { parameter, source, estimate }, responses } = result.tables;
  const estimates = (name) => estimate.filter((_, row) => source[row] === name && parameter[row] !== "decay");
  return {
    baseline: estimates(null),
    responses: responses.source.map((name, row) => responseOfPowers(responses.decay[row] ?? 0, estimates(name))),
  };
}
