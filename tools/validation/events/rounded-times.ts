import { Random } from "../../../core/numeric/random.ts";
import { mean } from "../../../core/numeric/summaries.ts";
import { cascade, offspring } from "../../../tests/events/confounded.js";
import { poissonTimes } from "../../../tests/events/direct.js";
import { bounded } from "../../bounds.ts";
import { type Notebook, tableFile } from "../notebook.ts";

const TRIALS = 40, MASS = 0.5, PERIOD: [number, number] = [0, 1000];

/** About 400 events, rounded down to whole numbers. */
async function fittedMasses(notebook: Notebook, decay: number, isOfInput: boolean, seed: number): Promise<number[]> {
  const random = new Random(seed, "rounded"), draw = (rate: number) => [...poissonTimes(random, rate, PERIOD)];
  const file = (times: number[]) => tableFile({ time: times.filter((time) => time < PERIOD[1]).map(Math.floor) });
  const input = draw(0.4), inputs = isOfInput ? [file(input)] : [];
  const data = file(
    isOfInput
      ? [...draw(0.2), ...offspring(random, input, MASS, 1 / decay)]
      : cascade(random, draw(0.2), MASS, 1 / decay),
  );
  const terms = isOfInput ? { selfTerms: 0, inputTerms: 1 } : { selfTerms: 1 }, masses = [];
  for (const correctRounding of [false, true]) {
    const { summary } = await notebook.run(
      "fit-intensity",
      { period: PERIOD, ...terms, correctRounding, bootstrap: 0, seed },
      data,
      inputs,
    );
    masses.push(Number(summary[isOfInput ? "inputMass" : "selfMass"]));
  }
  return masses;
}

export async function roundedTimes(notebook: Notebook): Promise<void> {
  const rows = [false, true].flatMap((isOfInput) =>
    [0.3, 1, 3].map((decay) => [`${isOfInput ? "Input" : "Self"}, step × decay = ${decay}`, async () => {
      const masses = await notebook.trials(TRIALS, (seed) => fittedMasses(notebook, decay, isOfInput, seed));
      const [given, corrected] = [0, 1].map((column) => mean(masses.map((both) => both[column])));
      return {
        "Mean mass, times as given": given,
        "Mean mass, corrected": bounded(corrected, { min: 0.42, max: 0.58 }),
      };
    }])
  );
  await notebook.table("rounded", "Response", Object.fromEntries(rows));
}
