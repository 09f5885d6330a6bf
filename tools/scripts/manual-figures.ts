// Draws the manual's figures again, from the commands that stand beside them: deno task figures [NAME]...
import { plotToSvg } from "../../core/export/svg.ts";
import { type AnalysisRequest, runAnalysis } from "../../core/run.ts";
import { exampleRequest } from "../../tests/common/example.js";
import figures from "./manual-figures.json" with { type: "json" };

/** Its `dataset` and `inputs` are examples. Without `plot`, the result's lead figure is drawn. */
type Figure = { analysis: string; dataset?: string; inputs?: string[]; params?: object; plot?: string };

const requestOf = exampleRequest as unknown as (declared: { name: string; example: object }) => AnalysisRequest;

for (const [name, { analysis, plot, ...example }] of Object.entries(figures as Record<string, Figure>)) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  const { plots, tables, headline } = await runAnalysis(requestOf({ name: analysis, example }));
  const drawn = plots.find(({ name, rank }) => plot ? name === plot : rank === "lead")!;
  Deno.writeTextFileSync(new URL(`../../docs/images/${name}.svg`, import.meta.url), plotToSvg(drawn, tables));
  console.log(`${name}: ${headline}`);
}
