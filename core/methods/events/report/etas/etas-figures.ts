import { rowColumns } from "../../../../data/row-columns.ts";
import type { Random } from "../../../../numeric/random.ts";
import type { Cell } from "../../../../results/result.ts";
import { joinSections, type Section, tableSection } from "../../../../results/section.ts";
import { formatNumber } from "../../../../text/format.ts";
import { MAGNITUDE_SLACK } from "../../fit/etas/magnitudes.ts";
import { likeliestParents } from "../../fit/etas/parents.ts";
import { productivity } from "../../model/etas/etas-model.ts";
import { MAX_DRAWN_ROWS } from "../even-rows.ts";
import { countFigures, rescalingFigure, timeAxis } from "../rescaling-figures.ts";
import { momentWriter } from "../moments.ts";
import type { EtasStudy } from "./etas-study.ts";

/** Six digits: a million rows are far smaller so. */
function rounded(chance: number): number {
  return Math.round(1e6 * chance) / 1e6;
}

function backgroundChances({ model, trace }: EtasStudy): Float64Array {
  return trace.intensity.map((intensity) => intensity > 0 ? rounded(Math.min(1, model.mu / intensity)) : 1);
}

function declusteredSection(study: EtasStudy, backgroundChance: Float64Array, random: Random): Section {
  const { plan, model, trace: { intensity } } = study, { catalogue, rows } = plan, { times, magnitudes } = catalogue;
  const parents = likeliestParents(catalogue, model),
    { line, id } = rowColumns(plan.series),
    moment = momentWriter(plan);
  const column = <Item>(at: (event: number) => Item) =>
    new Array<Item>(rows.length).fill(at(0)).map((_, event) => at(event));
  const own = (cells: ArrayLike<Cell | undefined>) => column((event) => cells[rows[event]]);
  const parent = (cells: ArrayLike<Cell | undefined>) =>
    column((event) => parents[event] < 0 ? null : cells[rows[parents[event]]]);
  const recorded = times.map((_, event) => plan.series.times[rows[event]]);
  const parentChance = times.map((time, event) => {
    const from = parents[event];
    if (from < 0) return NaN;
    return rounded(
      model.K * productivity(model, magnitudes[from]) * (time - times[from] + model.c) ** -model.p / intensity[event],
    );
  });
  const note =
    "Each event's chance of being background, and the earlier event likeliest to have triggered it, with that " +
    "chance. Keep the rows where background is true, which was drawn with the first chance, for a declustered catalogue.";
  return tableSection("declustered", { title: "Declustered catalogue", note }, {
    line: own(line),
    ...id && { id: own(id) },
    ...plan.origin && { date: column((event) => moment(recorded[event])) },
    time: recorded,
    magnitude: magnitudes,
    backgroundChance,
    background: Array.from(backgroundChance, (chance) => random.uniform() < chance),
    parentLine: parent(line),
    ...id && { parentId: parent(id) },
    parentChance,
  });
}

function magnitudeTimeFigure({ plan }: EtasStudy, backgroundChance: Float64Array): Section {
  const { times, magnitudes, minMagnitude, period, intervals: [[fitFrom]] } = plan.catalogue, table = "shocks";
  const floor = times.length > MAX_DRAWN_ROWS ? magnitudes.toSorted()[times.length - MAX_DRAWN_ROWS - 1] : -Infinity;
  const rows: number[] = [];
  for (let row = 0; row < times.length; row++) if (magnitudes[row] > floor) rows.push(row);
  const where = (isBackground: boolean) =>
    rows.map((row) => backgroundChance[row] >= 0.5 === isBackground ? magnitudes[row] : null);
  const note = floor > -Infinity ? `Only the ${formatNumber(rows.length)} largest are drawn.` : undefined;
  const columns = { time: rows.map((row) => times[row]), aftershock: where(false), background: where(true) };
  return tableSection(table, { title: "Magnitudes in time", note }, columns, {
    kind: "chart",
    name: "magnitude-time",
    title: "Magnitude against time",
    caption:
      "Each shock, coloured by whether it is more likely an aftershock or background. A bare patch at the foot, " +
      `just after a large shock, shows small ones that were missed. ${note ?? ""}`.trimEnd(),
    x: timeAxis({ ...plan, period }),
    y: { label: "Magnitude" },
    layers: [
      { mark: "points", label: "Likely aftershock", table, x: "time", y: "aftershock" },
      { mark: "points", label: "Likely background", table, x: "time", y: "background" },
      { mark: "rule", label: "Least magnitude", role: "theory", y: minMagnitude },
      ...fitFrom > period[0] ? [{ mark: "rule", label: "Start of the fit", role: "fitted", x: fitFrom } as const] : [],
    ],
  });
}

function frequencyFigure({ plan: { observedMagnitudes, law, completeness, catalogue }, fitted }: EtasStudy): Section {
  const width = Math.max(0.1, law.step), [least] = law.range, table = "frequency-magnitude";
  const binOf = (magnitude: number) => Math.floor((magnitude - least + MAGNITUDE_SLACK) / width);
  const first = binOf(observedMagnitudes.reduce((a, b) => Math.min(a, b)));
  const counts = new Float64Array(binOf(observedMagnitudes.reduce((a, b) => Math.max(a, b))) - first + 1);
  for (const magnitude of observedMagnitudes) counts[binOf(magnitude) - first]++;
  let above = observedMagnitudes.length;
  const magnitude = counts.map((_, bin) => Number((least + (first + bin) * width).toFixed(6)));
  const columns = {
    magnitude,
    count: counts.map((count) => count || NaN),
    atLeast: counts.map((count) => (above -= count) + count),
    law: magnitude.map((at) => at < least ? NaN : fitted.length * 10 ** (-law.bValue * (at - least))),
  };
  const isEstimate = completeness.magnitude === catalogue.minMagnitude;
  return tableSection(
    table,
    { title: "Frequency against magnitude", note: "In the fitted part of the period." },
    columns,
    {
      kind: "chart",
      name: table,
      title: "Frequency against magnitude",
      caption:
        "Gutenberg and Richter's law is a straight line here, whose slope is the b-value. Below the magnitude of " +
        "completeness the counts fall short of it, because small shocks go unrecorded.",
      x: { label: "Magnitude" },
      y: { label: "Events", log: true, min: 0.7 },
      layers: [
        { mark: "points", label: "This magnitude or more", role: "observed", table, x: "magnitude", y: "atLeast" },
        { mark: "points", label: `In each step of ${width}`, table, x: "magnitude", y: "count" },
        { mark: "line", label: `b = ${formatNumber(law.bValue)}`, role: "fitted", table, x: "magnitude", y: "law" },
        { mark: "rule", label: "Completeness", role: "theory", x: completeness.magnitude },
        ...isEstimate ? [] : [{ mark: "rule", label: "Least magnitude", x: catalogue.minMagnitude } as const],
      ],
    },
  );
}

export function etasFigures(study: EtasStudy, random: Random): Section {
  const { plan, fitted, trace, rescaling } = study,
    { times, period } = plan.catalogue,
    chances = backgroundChances(study);
  const ofFitted = (values: Float64Array) => new Float64Array(fitted.length).map((_, i) => values[fitted[i]]);
  const atEvents = { intensity: ofFitted(trace.intensity), integral: ofFitted(trace.integral) };
  const origins = Object.entries(rowColumns(plan.series));
  const originsOf = (events: number[]) =>
    Object.fromEntries(origins.map(([name, cells]) => [name, events.map((event) => cells[plan.rows[fitted[event]]])]));
  return joinSections(
    declusteredSection(study, chances, random),
    countFigures({ ...plan, period, times: ofFitted(times), atEvents, originsOf }),
    magnitudeTimeFigure(study, chances),
    frequencyFigure(study),
    rescalingFigure(rescaling),
  );
}
