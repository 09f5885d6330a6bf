import { mean } from "../../core/numeric/summaries.ts";
import { bounded, percent } from "../bounds.ts";
import { networkFile, networkOptions, type NetworkTruth, seriesName } from "./networks/simulated-network.ts";
import { type Notebook, rate } from "./notebook.ts";

const TRIALS = 200;
const PLAIN: NetworkTruth = { series: 4, mu: 0.5, decay: 5, selfMass: 0.2, links: [], end: 200 };
const CHAIN: NetworkTruth["links"] = [[0, 1, 0.4], [1, 2, 0.4]];

const CONFOUNDED: Record<string, Partial<NetworkTruth>> = {
  "A cycle": { modulation: (time) => 1 + 0.9 * Math.sin(2 * Math.PI * time / 10) },
  "A drift": { modulation: (time) => 0.1 + 2.7 * (time / 200) ** 2 },
  "Outages": {
    isRecorded: (time) => ![[23, 45], [70, 82], [121, 150], [177, 186]].some(([from, to]) => time > from && time < to),
  },
  "A stimulus": { trials: 50, end: 4, modulation: (time) => time > 1 && time < 1.8 ? 4 : 0.25 },
};

/** For each trial, the links reported and those of them that survive the checks, each as true or false. */
function linksIn(notebook: Notebook, truth: NetworkTruth) {
  const real = new Set(truth.links.map(([from, to]) => `${seriesName(from)} ${seriesName(to)}`));
  return notebook.trials(TRIALS, async (seed) => {
    const { tables: { links } } = await notebook.run(
      "fit-network",
      { ...networkOptions(truth), seed },
      networkFile(truth, seed),
    );
    const found = links.from.map((from, row) => real.has(`${from} ${links.to[row]}`));
    return { found, surviving: found.filter((_, row) => !links.explainedBy?.[row]) };
  });
}

function falseShare(links: boolean[]): number {
  return links.filter((isReal) => !isReal).length / Math.max(1, links.length);
}

function missed(trials: { surviving: boolean[] }[], { links }: NetworkTruth): string {
  const found = mean(trials.map(({ surviving }) => surviving.filter(Boolean).length));
  return links.length === 0 ? "" : bounded(1 - found / links.length, { max: 0.1 }, percent);
}

async function errors(notebook: Notebook, changes: Partial<NetworkTruth>) {
  const truth = { ...PLAIN, ...changes }, trials = await linksIn(notebook, truth);
  return {
    "False discovery rate": bounded(mean(trials.map(({ found }) => falseShare(found))), { max: 0.085 }, percent),
    "Links missed": missed(trials, truth),
  };
}

async function confounded(notebook: Notebook, changes: Partial<NetworkTruth>) {
  const apart = { ...PLAIN, series: 3, mu: 0.8, decay: 10, selfMass: 0, ...changes },
    linked: NetworkTruth = { ...apart, links: [[0, 1, 0.4]] };
  const trials = await linksIn(notebook, apart);
  return {
    "Links before the checks": percent(mean(trials.map(({ found }) => Number(found.length > 0)))),
    "A link survives them": rate(trials.map(({ surviving }) => surviving.length > 0), { max: 0.1 }),
    "A true link survives": rate((await linksIn(notebook, linked)).map(({ surviving }) => surviving.includes(true)), {
      min: 0.9,
    }),
  };
}

export async function validate(notebook: Notebook): Promise<void> {
  await notebook.table("errors", "Network", {
    "Four Poisson series": () => errors(notebook, { selfMass: 0 }),
    "Four self-exciting series": () => errors(notebook, {}),
    "The same, rounded to 0.1": () => errors(notebook, { step: 0.1 }),
    "A chain": () => errors(notebook, { links: CHAIN }),
    "A common driver of three": () => errors(notebook, { links: [[0, 1, 0.4], [0, 2, 0.4], [0, 3, 0.4]] }),
    "Eight series: chain, driver, loop, inhibition": () =>
      errors(notebook, { series: 8, mu: 1, links: [...CHAIN, [0, 3, 0.4], [4, 5, 0.3], [5, 4, 0.3], [2, 6, -0.3]] }),
  });
  await notebook.table(
    "confounders",
    "Shared",
    Object.fromEntries(
      Object.entries(CONFOUNDED).map(([name, changes]) => [name, () => confounded(notebook, changes)]),
    ),
  );
}
