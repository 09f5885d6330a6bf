import type { Source } from "../../../core/data/types.ts";
import { Random } from "../../../core/numeric/random.ts";
import { tableFile } from "../notebook.ts";

export interface NetworkTruth {
  series: number;
  mu: number;
  decay: number;
  selfMass: number;
  /** From, to and mass. Series are numbered from 0. */
  links: [number, number, number][];
  end: number;
  /** Multiplies every background. It stays between 0 and `MOST_MODULATION`. */
  modulation?(time: number): number;
  /** False while the recorder is down. */
  isRecorded?(time: number): boolean;
  trials?: number;
  /** To which times are rounded. */
  step?: number;
}

const MOST_MODULATION = 4;

export function seriesName(series: number): string {
  return `s${series + 1}`;
}

/** By plain thinning, which shares no code with the fit. */
export function networkFile(truth: NetworkTruth, seed: number): Source {
  const { series, mu, decay, selfMass, links, end, modulation, isRecorded, trials, step } = truth;
  const random = new Random(seed, "network"),
    rows = { time: [] as number[], unit: [] as string[], trial: [] as number[] };
  const highest = mu * (modulation ? MOST_MODULATION : 1);
  for (let trial = 1; trial <= (trials ?? 1); trial++) {
    const responses = new Float64Array(series);
    for (let time = 0;;) {
      const bound = responses.reduce((total, response) => total + highest + Math.max(0, response), 0),
        wait = random.exponential() / bound;
      if ((time += wait) >= end) break;
      const kept = Math.exp(-decay * wait), background = mu * (modulation?.(time) ?? 1);
      for (let j = 0; j < series; j++) responses[j] *= kept;
      let mark = bound * random.uniform();
      const owner = responses.findIndex((response) => (mark -= Math.max(0, background + response)) < 0);
      if (owner < 0) continue;
      responses[owner] += decay * selfMass;
      for (const [from, to, mass] of links) if (from === owner) responses[to] += decay * mass;
      if (isRecorded?.(time) === false) continue;
      rows.time.push(Number((step ? step * Math.round(time / step) : time).toFixed(7)));
      rows.unit.push(seriesName(owner));
      rows.trial.push(trial);
    }
  }
  const { trial, ...always } = rows;
  return tableFile(trials ? { ...always, trial } : always, "network.csv");
}

/** The options by which such a file is read. */
export function networkOptions({ end, trials }: NetworkTruth): Record<string, unknown> {
  return { period: [0, end], columns: { type: "unit", ...trials && { trial: "trial" } } };
}
