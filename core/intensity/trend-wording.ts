import { formatNumber, listWords } from "../text/format.ts";
import type { InputMap } from "../data/types.ts";
import type { Trend } from "./trend.ts";
import type { TrendPlan } from "./trend-plan.ts";
import { quadratureOf } from "./trend-quadrature.ts";

const COMPASS = ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

/** "towards the east", for a step along x. */
export function towards(dx: number, dy: number): string {
  return `towards the ${COMPASS.at(Math.round(Math.atan2(dy, dx) / (Math.PI / 4)))}`;
}

/** The share of the window that counts as its dense part, and as its sparse part. */
const EXTREME_SHARE = 0.1;
const MAX_NODES = 20_000;

/** "slope", or "distance to rivers": a map by its file's name. */
export function covariateName({ name, kind }: InputMap): string {
  const bare = name.replace(/(\.[a-z]\w{1,6})+$/i, "") || name;
  return kind === "raster" ? bare : `distance to ${bare}`;
}

/** Where a trend is densest ("towards the east"), and how many times denser that tenth is than the sparsest. */
export function trendShape({ terms, coefficients }: Trend): { where: string; contrast: number } {
  const quadrature = quadratureOf(terms),
    { weights, places } = quadrature,
    logs = quadrature.combine(coefficients);
  const every = Math.ceil(logs.length / MAX_NODES) | 1;
  const nodes = Array.from({ length: Math.ceil(logs.length / every) }, (_, i) => i * every).sort((a, b) =>
    logs[b] - logs[a]
  );
  const total = (over: number[], value: (node: number) => number) =>
    over.reduce((sum, node) => sum + weights[node] * value(node), 0);
  const average = (over: number[], value: (node: number) => number) => total(over, value) / total(over, () => 1);
  function firstShare(order: number[]): number[] {
    let left = EXTREME_SHARE * total(order, () => 1);
    return order.slice(0, 1 + order.findIndex((node) => (left -= weights[node]) <= 0));
  }
  const densest = firstShare(nodes), sparsest = firstShare(nodes.toReversed());
  const [whole, top] = [nodes, densest].map((over) => {
    const along = terms.axes.map(({ centre, scale }, axis) => (node: number) =>
      (places[2 * node + axis] - centre) / scale
    );
    const [x, y] = along.map((value) => average(over, value));
    return { x, y, spread: Math.sqrt(average(over, (node) => (along[0](node) - x) ** 2 + (along[1](node) - y) ** 2)) };
  });
  const dx = top.x - whole.x, dy = top.y - whole.y, spread = top.spread / whole.spread;
  const where = Math.hypot(dx, dy) > 0.45 * whole.spread
    ? towards(dx, dy)
    : spread < 0.65
    ? "towards the middle"
    : spread > 1.25
    ? "towards the edges"
    : "in some parts than in others";
  const [high, low] = [densest, sparsest].map((over) => average(over, (node) => Math.exp(logs[node])));
  return { where, contrast: high / low };
}

/** "Denser towards the east", without a full stop. */
export function trendClause(trend: Trend): string {
  const { maps } = trend.terms;
  if (maps.length > 0) return `Density follows ${maps.length > 2 ? "the maps" : listWords(maps.map(covariateName))}`;
  return trend.degree > 0 ? `Denser ${trendShape(trend).where}` : "Evenly dense";
}

/** For a methods paragraph: "a log-linear trend in slope and a polynomial of degree 2 in the coordinates". */
export function describeTrend({ terms, degree }: Trend, plan?: TrendPlan): string {
  const chosen = plan?.degree === "auto"
    ? `, chosen by AIC from degrees up to ${formatNumber(plan.terms.maxDegree)}`
    : "";
  const parts = [
    ...terms.maps.map(covariateName),
    ...degree > 0 ? [`a polynomial of degree ${degree} in the coordinates`] : [],
  ];
  return (parts.length > 0 ? `a log-linear trend in ${listWords(parts)}` : "a constant intensity") + chosen;
}
