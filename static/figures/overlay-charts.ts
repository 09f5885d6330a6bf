import type { Axis, Chart, Layer } from "../../core/results/plot.ts";
import type { Preview } from "../../core/results/result.ts";

/** A result, and what to call it in legends. */
export interface NamedResult {
  name: string;
  result: Preview;
}

function isSameAxis(one: Axis, other: Axis): boolean {
  return one.label === other.label && one.unit === other.unit && !one.log === !other.log;
}

/** An end stays fixed only where both charts fix it. */
function joinAxes(one: Axis, other: Axis): Axis {
  const end = (pick: (a: number, b: number) => number, a?: number, b?: number) =>
    a === undefined || b === undefined ? undefined : pick(a, b);
  return { ...one, min: end(Math.min, one.min, other.min), max: end(Math.max, one.max, other.max) };
}

function layersOf({ layers }: Chart, name: string, source: number): Layer[] {
  return layers.map((layer) => {
    const marked = { ...layer, label: `${name}: ${layer.label}`, source };
    // Shading from two results at once could not be told apart.
    return marked.mark === "rule" ? marked : { ...marked, table: `${source}/${marked.table}`, observed: undefined };
  });
}

/** The charts that two results share, each drawn once with both, in a colour for each. Charts in different units are left out. */
export function overlayCharts(first: NamedResult, second: NamedResult): Preview {
  const [ours, theirs] = [first, second].map(({ result }) => result.plots.filter((plot) => plot.kind === "chart"));
  const plots = ours.flatMap((one): Chart[] => {
    const other = theirs.find(({ name, x, y }) => name === one.name && isSameAxis(x, one.x) && isSameAxis(y, one.y));
    if (!other) return [];
    const title = one.title === other.title ? one.title : `${one.title} · ${other.title}`;
    const layers = [...layersOf(one, first.name, 0), ...layersOf(other, second.name, 1)];
    layers.sort((a, b) => Number(b.mark === "band") - Number(a.mark === "band"));
    return [{ ...one, title, caption: undefined, x: joinAxes(one.x, other.x), y: joinAxes(one.y, other.y), layers }];
  });
  const tables = [first, second].flatMap(({ result }, source) =>
    Object.entries(result.tables).map(([name, table]) => [`${source}/${name}`, table])
  );
  return { plots, tables: Object.fromEntries(tables) };
}
