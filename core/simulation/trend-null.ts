import { checkpoint } from "../checkpoint.ts";
import { defineNullModel } from "./null-model.ts";
import { type Trend, trendIntensity, trendWeights } from "../intensity/trend.ts";
import { quadratureOf } from "../intensity/trend-quadrature.ts";

/** Independent points from a trend. A cell is picked by its ceiling and a place in it kept by its intensity, so few miss. */
export const trendNull = defineNullModel<{ trend: Trend; count: number; isWeighted?: boolean }>({
  name: "trend",
  source: "random patterns with the same trend",
  sampler({ trend, count, isWeighted }, window) {
    const quadrature = quadratureOf(trend.terms), { xs, ys, cells } = quadrature, intensity = trendIntensity(trend);
    const ceilings = quadrature.logCeilings(trend.coefficients).map(Math.exp);
    let total = 0;
    const running = ceilings.map((ceiling, cell) => {
      const column = cells[3 * cell], row = cells[3 * cell + 1];
      return total += ceiling * (xs[column + 1] - xs[column]) * (ys[row + 1] - ys[row]);
    });
    let reached = 0;
    /** Where to start looking for each of as many even shares of the total as there are cells. */
    const guide = new Int32Array(running.length).map((_, slot) => {
      while (running[reached] < total * slot / running.length) reached++;
      return reached;
    });
    return (random) => {
      const coordinates = new Float64Array(2 * count);
      for (let point = 0, tries = 1; point < count; tries++) {
        if (tries % 4096 === 0) checkpoint();
        const share = random.uniform();
        let cell = guide[Math.floor(share * guide.length)];
        while (running[cell] < share * total) cell++;
        const column = cells[3 * cell], row = cells[3 * cell + 1];
        const x = coordinates[2 * point] = xs[column] + (xs[column + 1] - xs[column]) * random.uniform();
        const y = coordinates[2 * point + 1] = ys[row] + (ys[row + 1] - ys[row]) * random.uniform();
        if (random.uniform() * ceilings[cell] >= intensity(x, y)) continue;
        if (cells[3 * cell + 2] || window.contains(coordinates, point)) point++;
      }
      return { coordinates, weights: isWeighted ? trendWeights(trend, coordinates) : undefined };
    };
  },
});
