import type { TypePair } from "../../../curves/summary-function.ts";
import { tightOutline } from "../../../data/space/estimate-window.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { NeighbourSearch } from "../../../geometry/neighbours.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { WindowShape } from "../../../geometry/window-shape.ts";
import type { Explanation, Retest } from "../../../inference/explanations.ts";
import { fitTrend, type Trend, trendWeights } from "../../../intensity/trend.ts";
import { planTrend } from "../../../intensity/trend-plan.ts";
import { mean } from "../../../numeric/summaries.ts";
import type { Context } from "../../../tasks/context.ts";
import type { Population } from "../model/null-models.ts";

export type TypeNull = "independence" | "labelling";

/** A pattern's points, type by type. Plain data. */
export interface Populations {
  window: WindowShape;
  members: Population[];
}

export function typeCounts({ types, typeNames }: Pick<TypedPattern, "types" | "typeNames">): number[] {
  const counts = typeNames.map(() => 0);
  for (const type of types) counts[type]++;
  return counts;
}

export function splitByType(pattern: TypedPattern): Populations {
  const { coordinates, dimension, types, window } = pattern, filled = pattern.typeNames.map(() => 0);
  const members = typeCounts(pattern).map((count) => ({ coordinates: new Float64Array(count * dimension) }));
  coordinates.forEach((value, i) => {
    const type = types[Math.floor(i / dimension)];
    members[type].coordinates[filled[type]++] = value;
  });
  return { window, members };
}

/** Trends can only make two types look related if both have one. Only those that have one get weights. */
export function canExplain(name: string, { members }: Populations, { from, to }: TypePair): boolean {
  return name !== "trend" || members[from].weights !== undefined && members[to].weights !== undefined;
}

/** One more than the mean number of neighbours, within the mean spacing, that a point has beyond what the trend gives. */
function dispersionAbout(trend: Trend, coordinates: Float64Array, area: number): number {
  const count = coordinates.length / 2, reach = Math.sqrt(area / count);
  let pairs = 0;
  new NeighbourSearch({ dimension: 2, reach }).forEachPoint(coordinates, (_, found) => pairs += found);
  const expected = Math.PI * reach ** 2 * mean(trendWeights(trend, coordinates).map((weight) => 1 / weight));
  return Math.max(1, 1 + 2 * pairs / count - expected);
}

/** An outline that leaves out less of the window than this changes nothing, and would only cost the test its wrapping. */
const LEAST_TRIMMED = 0.15;

/**
 * What can make independent populations look related: a window wider than the survey, and a trend. `tested` gives the
 * types that are still in question.
 */
export function typeExplanations(
  pattern: TypedPattern,
  tested: () => number[],
  retest: (populations: Populations, name: string, context: Context) => Promise<Retest>,
): (Explanation | false)[] {
  if (pattern.dimension !== 2) return [];
  let { window, members } = splitByType(pattern);
  function withWeights({ coordinates }: Population): Population {
    const plan = planTrend({ window, count: coordinates.length / 2, dimension: 2 }, "auto");
    const byAic = fitTrend(plan, coordinates), area = createWindow(window).volume;
    const trend = byAic.degree === 0 ? byAic : fitTrend(plan, coordinates, dispersionAbout(byAic, coordinates, area));
    return { coordinates, weights: trend.degree > 0 ? trendWeights(trend, coordinates) : undefined };
  }
  return [
    pattern.windowEstimated && {
      name: "window",
      phrase: "the outline of the points",
      async retest(context) {
        const outline = tightOutline(pattern.coordinates);
        if (createWindow(outline).volume > (1 - LEAST_TRIMMED) * createWindow(window).volume) return { survives: true };
        window = outline;
        return await retest({ window, members }, "window", context);
      },
    },
    {
      name: "trend",
      phrase: "each type's trend in density",
      retest(context) {
        const types = new Set(tested());
        members = members.map((population, type) => types.has(type) ? withWeights(population) : population);
        return retest({ window, members }, "trend", context);
      },
    },
  ];
}
