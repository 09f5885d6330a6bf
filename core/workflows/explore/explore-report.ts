import { type NextStep, tableOfRows } from "../../results/result.ts";
import { joinSections, type Report, type Section, tableSection, withLead } from "../../results/section.ts";
import { type Answer, type TakenStep, withoutKeys } from "./topic.ts";
import { shortEnough } from "../../text/headline.ts";

const MAX_KEY_VALUES = 4, MAX_NEXT_STEPS = 5;
const STANDINGS = ["first", undefined, "last", "unasked"];

function stepsTable(steps: TakenStep[]): Section {
  const note = "Each is an analysis that can be run alone, with these parameters or others.";
  // Spaces let the parameters wrap in a table's cell.
  const rows = steps.map(({ analysis, headline, params }) => (
    { analysis, finding: headline, params: JSON.stringify(params, null, 1).replace(/\n */g, " ") }
  ));
  return tableSection("steps", { title: "The steps taken", note }, tableOfRows(rows));
}

/** What the steps offer, less what has been run already and what is offered twice. */
function newSteps(steps: TakenStep[]): NextStep[] {
  const isTaken = ({ analysis, params = {}, ask }: NextStep) =>
    !ask &&
    steps.some((step) =>
      step.analysis === analysis && Object.keys(params).every((key) => step.params[key] === params[key])
    );
  const offered = steps.flatMap(({ nextSteps }) => nextSteps).filter((step) => !isTaken(step));
  return [...Map.groupBy(offered, ({ title }) => title).values()].map(([first]) => first).slice(0, MAX_NEXT_STEPS);
}

/** All the answers on one page. They come with the likeliest question first. */
export function exploreReport(answers: Answer[], failures: Section): Report {
  const ranked = answers.toSorted((a, b) => STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing));
  const [leading, ...others] = ranked, [main] = leading.steps, steps = ranked.flatMap(({ steps }) => steps);
  const page = joinSections(
    { findings: [...main.findings.slice(0, 3), ...leading.section?.findings ?? []] },
    {
      findings: others.flatMap(({ sentence, standing, section }) =>
        standing === "unasked" ? [] : [sentence, ...section?.findings ?? []]
      ),
    },
    failures,
    stepsTable(steps),
    { plots: ranked.flatMap(({ section }) => section?.plots ?? []) },
    ...ranked.flatMap((answer) => [
      ...answer.steps.map((step) => ({ ...answer === leading ? step : withoutKeys(step), findings: [] })),
      { ...answer.section, findings: [], plots: [] },
    ]),
  );
  const keys = Object.keys(page.values).filter((name) => page.values[name].key);
  for (const name of keys.slice(MAX_KEY_VALUES)) page.values[name] = { ...page.values[name], key: undefined };
  const brief = others.find(({ brief }) => brief)?.brief;
  return {
    headline: shortEnough(...brief ? [`${leading.sentence} ${brief}`] : [], leading.sentence),
    ...withLead(page, main.plots.find(({ rank }) => rank === "lead")?.name ?? "points"),
    nextSteps: [...newSteps(steps), ...ranked.flatMap(({ section }) => section?.nextSteps ?? [])],
  };
}
