import { Random } from "../../../core/numeric/random.ts";
import { directLogLikelihood } from "../../../tests/events/direct.js";
import { drawScenario, reportedModel, SCENARIOS } from "../../../tests/events/scenarios.js";
import { slowFit } from "../../../tests/events/slow-fit.js";
import { bounded } from "../../bounds.ts";
import type { Notebook } from "../notebook.ts";

const SERIES = 3;

/** Scores both maximisers' models by the same direct sums. */
export async function compareWithSlowFit(notebook: Notebook): Promise<void> {
  const show = (value: number) => value.toExponential(0);
  const rows = Object.entries(SCENARIOS).map(([name, scenario]) => [name[0].toUpperCase() + name.slice(1), async () => {
    const errors = [], leads = [];
    for (let seed = 0; seed < SERIES; seed++) {
      const { observations, form, fit } = drawScenario(scenario, new Random(seed, name)), result = await fit();
      const own = directLogLikelihood(reportedModel(result), observations);
      errors.push(Math.abs(own - (result.summary.logLikelihood as number)));
      const rival = slowFit(observations, form, result.params.decayRange as [number, number]);
      leads.push(own - directLogLikelihood(rival, observations));
    }
    return {
      "Greatest error in the log-likelihood": bounded(Math.max(...errors), { max: 1e-6 }, show),
      "Least lead over the slow fit": bounded(Math.min(...leads), { min: -1e-6 }, show),
    };
  }]);
  await notebook.table("maximum", "Series", Object.fromEntries(rows));
}
