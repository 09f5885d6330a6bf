import { wilsonInterval } from "../../../core/numeric/summaries.ts";
import { markdownTable, type Notebook, tableFile } from "../notebook.ts";

const PERIOD = [0, 100], PAIRS = 200;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Each pair of independent series gives two tests, one in each direction. */
export async function levelOfTest(notebook: Notebook): Promise<void> {
  const rows = [];
  for (const [name, selfMass] of [["Poisson", 0], ["Self-exciting, mass 0.5", 0.5]] as const) {
    const model = { name: "hawkes", mu: 0.8 * (1 - selfMass), decay: 2, selfMass };
    const draw = async (seed: number) =>
      tableFile((await notebook.run("simulate", { model, period: PERIOD, seed })).tables.events);
    let chosen = 0, rejected = 0;
    for (let seed = 0; seed < PAIRS; seed++) {
      const params = { period: PERIOD, maxTerms: 2, bootstrap: 19, seed };
      const { tables } = await notebook.run("causality", params, await draw(2 * seed), [await draw(2 * seed + 1)]);
      chosen += tables.directions.inputTerms.filter((terms) => terms !== 0).length;
      rejected += tables.directions.pValue.filter((pValue) => pValue as number <= 0.05).length;
    }
    rows.push({
      Series: name,
      Tests: 2 * PAIRS,
      "AIC keeps the input": percent(chosen / (2 * PAIRS)),
      "The test rejects at 5%": percent(rejected / (2 * PAIRS)),
      "95% interval": wilsonInterval(rejected, 2 * PAIRS).map(percent).join(" to "),
    });
  }
  notebook.write("level", markdownTable(rows));
}
