import { mean } from "../../../core/numeric/summaries.ts";
import { percent } from "../../bounds.ts";
import { type Notebook, rate, tableFile } from "../notebook.ts";

const PERIOD = [0, 100], PAIRS = 200;

/** Each pair of independent series gives two tests, one in each direction. */
export async function levelOfTest(notebook: Notebook): Promise<void> {
  const row = (selfMass: number) => async () => {
    const model = { name: "hawkes", mu: 0.8 * (1 - selfMass), decay: 2, selfMass };
    const draw = async (seed: number) =>
      tableFile((await notebook.run("simulate", { model, period: PERIOD, seed })).tables.events);
    const pairs = await notebook.trials(PAIRS, async (seed) => {
      const params = { period: PERIOD, maxTerms: 2, bootstrap: 19, explain: false, seed };
      return (await notebook.run("causality", params, await draw(2 * seed), [await draw(2 * seed + 1)])).tables
        .directions;
    });
    return {
      Tests: 2 * pairs.length,
      "AIC keeps the input": percent(
        mean(pairs.flatMap(({ inputTerms }) => inputTerms.map((terms) => Number(terms !== 0)))),
      ),
      "The test rejects at 5%": rate(pairs.flatMap(({ pValue }) => pValue.map((p) => Number(p) <= 0.05)), {
        min: 0.02,
        max: 0.08,
      }),
    };
  };
  await notebook.table("level", "Series", { "Poisson": row(0), "Self-exciting, mass 0.5": row(0.5) });
}
