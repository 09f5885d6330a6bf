import { Random } from "../../../core/numeric/random.ts";
import { directLogLikelihood } from "../../../tests/events/direct.js";
import { drawScenario, reportedModel, SCENARIOS } from "../../../tests/events/scenarios.js";
import { slowFit } from "../../../tests/events/slow-fit.js";
import { markdownTable, type Notebook } from "../notebook.ts";

const SERIES = 3;

/** Scores both maximisers' models by the same direct sums. */
export async function compareWithSlowFit(notebook: Notebook): Promise<void> {
  const rows = [];
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    const errors = [], leads = [];
    for (let seed = 0; seed < SERIES; seed++) {
      const { observations, form, fit } = drawScenario(scenario, new Random(seed, name)), result = await fit();
      const own = directLogLikelihood(reportedModel(result), observations);
      errors.push(Math.abs(own - (result.summary.logLikelihood as number)));
      const rival = slowFit(observations, form, result.params.decayRange as [number, number]);
      leads.push(own - directLogLikelihood(rival, observations));
    }
    rows.push({
      Series: name[0].toUpperCase() + name.slice(1),
      "Greatest error in the log-likelihood": Math.max(...errors).toExponential(0),
      "Least lead over the slow fit": Math.min(...leads).toExponential(0),
    });
  }
  notebook.write("maximum", markdownTable(rows));
}
