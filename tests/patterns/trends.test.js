import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { createWindow } from "../../core/geometry/window.ts";
import { gridCoverage } from "../../core/geometry/window-cells.ts";
import { covariateSurface } from "../../core/intensity/covariates.ts";
import { KernelSmoother } from "../../core/intensity/kernel-density.ts";
import { fitTrend, trendIntensity } from "../../core/intensity/trend.ts";
import { trendNull } from "../../core/simulation/trend-null.ts";
import { planTrend } from "../../core/intensity/trend-plan.ts";
import { Random } from "../../core/numeric/random.ts";
import { normalCdf } from "../../core/numeric/special.ts";
import { mean, sum } from "../../core/numeric/summaries.ts";
import { nullSampler } from "../../core/simulation/null-model.ts";
import { clusterVariance } from "../../core/workflows/fit-trend/trend-errors.ts";
import { quadratureOf } from "../../core/intensity/trend-quadrature.ts";
import { dataFile, run, tableFile, textFile } from "../support/analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { range } from "../support/point-sets.js";

const window = [0, 1, 0, 1], SQUARE = { kind: "box", min: [0, 0], max: [1, 1] };
const WINDOWS = [
  SQUARE,
  { kind: "disc", centre: [0.5, 0.5], radius: 0.5 },
  { kind: "polygon", rings: [[0, 0, 1, 0.1, 0.6, 0.5, 0.9, 1, 0.1, 0.8], [0.2, 0.3, 0.3, 0.6, 0.45, 0.3]] },
];

/** A grid of 10 × 10 cells over the unit square, unless it is moved. */
function gridFile(name, value, corner = 0) {
  const rows = range(10).map((row) =>
    range(10).map((column) => value((column + 0.5) / 10, (9.5 - row) / 10)).join(" ")
  );
  return textFile(
    `ncols 10\nnrows 10\nxllcorner ${corner}\nyllcorner 0\ncellsize 0.1\nNODATA_value -9999\n${rows.join("\n")}`,
    `${name}.asc`,
  );
}

/** Points that are denser towards one side. */
function pointsIn(shape, count) {
  const coordinates = new Float64Array(4 * count), random = new Random(1);
  createWindow(shape).fillUniform(coordinates, random);
  const kept = range(2 * count).filter((i) => random.uniform() < 0.2 + 0.8 * coordinates[2 * i] ** 2);
  return Float64Array.from(kept.flatMap((i) => [coordinates[2 * i], coordinates[2 * i + 1]]));
}

async function simulated(params, inputs) {
  const { x, y } = (await run("simulate", undefined, params, inputs)).tables.points;
  return { x, y };
}

/** By midpoints, of cells fine enough that their cutting by the boundary is all that matters. */
function slowIntegral(shape, f, cells = 400) {
  const coverage = gridCoverage(shape, {
    x: 0,
    y: 0,
    cellWidth: 1 / cells,
    cellHeight: 1 / cells,
    columns: cells,
    rows: cells,
  });
  return sum(
    coverage.map((share, cell) =>
      share && share * f((cell % cells + 0.5) / cells, (Math.floor(cell / cells) + 0.5) / cells)
    ),
  ) / cells ** 2;
}

describe("a fitted trend", () => {
  for (const shape of WINDOWS) {
    it(`solves its score equations in a ${shape.kind}, and draws points to match`, () => {
      assertNear(slowIntegral(shape, () => 1, 37), createWindow(shape).volume, { rel: 1e-9 });
      const coordinates = pointsIn(shape, 200), count = coordinates.length / 2;
      const river = { name: "river", kind: "lines", lines: [Float64Array.of(0.1, 0, 0.5, 0.6, 0.4, 1)] };
      const trend = fitTrend(planTrend({ window: shape, count, dimension: 2 }, 2, [river]), coordinates),
        intensity = trendIntensity(trend);
      const drawn = nullSampler(trendNull({ trend, count: 40_000 }), createWindow(shape))(new Random(2)).coordinates;
      const meanOver = (points, term) =>
        mean(range(points.length / 2).map((i) => term(points[2 * i], points[2 * i + 1])));
      for (const term of [() => 1, (x, y) => x * y, covariateSurface(river)]) {
        assertNear(
          slowIntegral(shape, (x, y) => term(x, y) * intensity(x, y), 200) / count,
          meanOver(coordinates, term),
          { rel: 3e-4 },
        );
        assertNear(meanOver(drawn, term), meanOver(coordinates, term), { abs: 0.004 });
      }
    });
  }

  it("measures the distance to lines and to points", () => {
    const lines = covariateSurface({
      kind: "lines",
      lines: [Float64Array.of(0, 0, 0, 4, 3, 4), Float64Array.of(9, 9, 9, 9)],
    });
    assertNear([lines(2, 1), lines(6, 0), lines(9, 8)], [2, 5, 1], { abs: 1e-12 });
    assertNear(covariateSurface({ kind: "points", coordinates: Float64Array.of(0, 0, 10, 0) })(7, 4), 5, {
      abs: 1e-12,
    });
  });

  it("gets from clusters the variance of the double integral", () => {
    const coordinates = pointsIn(SQUARE, 100),
      trend = fitTrend(planTrend({ window: SQUARE, count: 90, dimension: 2 }, 1), coordinates);
    const quadrature = quadratureOf(trend.terms), { places } = quadrature, [mu, sigma] = [20, 0.04];
    const field = quadrature.masses(trend.coefficients).map((mass, node) => mass * (places[2 * node] - 0.6));
    const excess = (i, j) =>
      Math.exp(
        -((places[2 * i] - places[2 * j]) ** 2 + (places[2 * i + 1] - places[2 * j + 1]) ** 2) / (4 * sigma ** 2),
      );
    const slow = sum(field.map((own, i) => own * field.reduce((total, other, j) => total + other * excess(i, j), 0))) /
      (4 * Math.PI * sigma ** 2 * mu);
    assertNear(clusterVariance(trend, { mu, sigma })(field), slow, { rel: 0.01 });
  });
});

describe("fit-trend", () => {
  const height = gridFile("height", (x, y) => 100 + 10 * Math.sin(5 * x) * y);

  it("recovers what simulate was given, in the maps' and the coordinates' own units, wherever the origin lies", async () => {
    const trend = { maps: [0.1], polynomial: [{ coefficient: 2, powers: [1] }, { coefficient: -3, powers: [0, 2] }] };
    const points = await simulated({ model: { name: "uniform", n: 20_000 }, trend }, [height]);
    const { coefficients } =
      (await run("fit-trend", tableFile(points), { window, trend: 2, bootstrap: 0 }, [height])).tables;
    assert.deepEqual(coefficients.term, ["intercept", "height", "x", "y", "x²", "xy", "y²"]);
    [0.1, 2, 0, 0, 0, -3].forEach((truth, k) =>
      assertNear(coefficients.estimate[k + 1], truth, { abs: 3 * coefficients.poissonSe[k + 1] })
    );
    const far = tableFile({ x: points.x.map((x) => 512_000 + 1000 * x), y: points.y.map((y) => 1000 * y) });
    const moved = (await run("fit-trend", far, { window: [512_000, 513_000, 0, 1000], trend: 2, bootstrap: 0 })).tables
      .coefficients;
    assert.deepEqual(moved.term.slice(3), ["(x − 512500)²", "(x − 512500)y", "y²"]);
    const near = (await run("fit-trend", tableFile(points), { window, trend: 2, bootstrap: 0 })).tables.coefficients;
    assertNear(moved.estimate.slice(3).map((value) => 1e6 * value), near.estimate.slice(3), { rel: 1e-5 });
  });

  it("reads bei as a statistician does", async () => {
    const [data, ...maps] = ["bei.csv", "bei-elevation.asc", "bei-slope.asc"].map(dataFile);
    const { headline, findings, tables } = await run(
      "fit-trend",
      data,
      { window: [0, 1000, 0, 500], bootstrap: 99 },
      maps,
    );
    assert.match(
      headline,
      /^Twice as dense for each 0.12 more bei-slope, at the edge of significance .* bei-elevation is unclear/,
    );
    assert.deepEqual(tables.effects.evidence, ["unclear", "borderline"]);
    for (const finding of findings) assert.match(finding, /ignore clustering would call it certain/);
  });

  it("finds a slope, and none in even clusters where AIC sees one", async () => {
    const sloping = await simulated({
      model: { name: "uniform", n: 100 },
      trend: { polynomial: [{ coefficient: -2.5, powers: [0, 1] }] },
    });
    assert.match(
      (await run("fit-trend", tableFile(sloping), { window, trend: 1, bootstrap: 99 })).headline,
      /^Denser towards the south, .*p = 0.01/,
    );
    const { headline, summary } = await run("fit-trend", dataFile("sim-thomas.csv"), { window, bootstrap: 39 });
    assert.ok(summary.degree > 0);
    assert.match(headline, /^No clear trend .* the clusters alone/);
  });

  it("sees clusters that are too small to show in a sample of a large pattern", async () => {
    const points = await simulated({ model: { name: "thomas", mu: 20_000, nu: 3, sigma: 0.0005 } });
    const { se, poissonSe } =
      (await run("fit-trend", tableFile(points), { window, bootstrap: 5 }, [height])).tables.coefficients;
    assertBetween(se[1] / poissonSe[1], 1.85, 3);
  });

  it("names the cause of a map or a degree that cannot be used", async () => {
    const points = await simulated({ model: { name: "uniform", n: 40 } });
    const fit = (maps, params, table = points) =>
      run("fit-trend", tableFile(table), { window, bootstrap: 0, ...params }, maps);
    await assertRefused(fit([gridFile("far", (x) => x, 500_000)]), /misses the window.*other coordinates/);
    await assertRefused(
      fit([height, gridFile("feet", (x, y) => 3.28 * Math.sin(5 * x) * y)]),
      /"feet.asc" repeats "height.asc"/,
    );
    await assertRefused(fit([gridFile("flat", () => 7)]), /"flat.asc" has the same value/);
    await assertRefused(fit([], { trend: 4 }), /15 coefficients, too many for 40 points.*degree of 3 or less/);
    await assertRefused(
      fit([], { trend: 2 }, { x: points.x, y: points.x }),
      /no best fit: the points lie along a line/,
    );
    await assertRefused(
      fit([gridFile("wet", (x) => Number(x < 0.5))], {}, { ...points, x: points.x.map((x) => x / 2) }),
      /Every point lies where .* 1, its greatest/,
    );
    await assertRefused(
      fit([], { window: [...window, 0, 1] }, { ...points, z: points.x.toReversed() }),
      /in the plane/,
    );
    await assertRefused(
      run("simulate", undefined, { model: { name: "inhibition", radius: 0.01 }, trend: {} }),
      /cannot have a trend/,
    );
  });

  it("leaves out a map's blank part only when asked, and then fits the rest", async () => {
    const { x, y } = await simulated({ model: { name: "uniform", n: 200 } }),
      patchy = gridFile("soil", (x, y) => x > 0.7 ? -9999 : y);
    const lost = x.filter((value) => value > 0.7).length,
      fit = (params) => run("fit-trend", tableFile({ x, y }), { window, bootstrap: 0, ...params }, [patchy]);
    await assertRefused(
      fit({}),
      new RegExp(`no value in 30% of the window, under ${lost} points \\(the first on line`),
    );
    const [blanked, cropped] = [
      await fit({ leaveOutBlank: true }),
      await fit({ window: [0, 0.7, 0, 1], outside: "drop" }),
    ];
    assertWarns(blanked, new RegExp(`${lost} points.*left out`));
    assertNear(blanked.tables.coefficients.estimate, cropped.tables.coefficients.estimate, { rel: 1e-6 });
    assertNear(blanked.summary.intensity, cropped.summary.intensity, { rel: 1e-9 });
  });

  it("fills the blank rim of a raster that was cut to the window", async () => {
    const disc = { centre: [0.5, 0.5], radius: 0.5 },
      points = await simulated({ model: { name: "uniform", n: 300 }, window: disc });
    const cut = gridFile("cut", (x, y) => Math.hypot(x - 0.5, y - 0.5) > 0.5 ? -9999 : x);
    const { notes, summary } = await run("fit-trend", tableFile(points), { window: disc, bootstrap: 0 }, [cut]);
    assert.match(notes.join(), /blank cells on the window's boundary/);
    assert.equal(summary.points, 300);
  });
});

describe("density", () => {
  for (const shape of WINDOWS) {
    it(`integrates to the number of points in a ${shape.kind}, and matches the direct sum`, () => {
      const coordinates = pointsIn(shape, 60), region = createWindow(shape), bandwidth = 0.06;
      const smoother = new KernelSmoother(region, bandwidth),
        { grid, coverage } = smoother,
        values = smoother.smooth(coordinates);
      assertNear(
        sum(values.map((value, cell) => value * coverage[cell] || 0)) * grid.cellWidth ** 2,
        coordinates.length / 2,
        { rel: 1e-9 },
      );
      const cells = [[70, 20], [20, 90], [90, 105]],
        places = cells.map((cell) => cell.map((i) => (i + 0.5) * grid.cellWidth));
      const kernel = (i, x, y) =>
        Math.exp(-((coordinates[2 * i] - x) ** 2 + (coordinates[2 * i + 1] - y) ** 2) / (2 * bandwidth ** 2));
      const masses = range(coordinates.length / 2).map((i) => slowIntegral(shape, (x, y) => kernel(i, x, y), 100));
      const slow = places.map((place) => sum(masses.map((mass, i) => kernel(i, ...place) / mass)));
      assertNear(smoother.directSums(coordinates, places), slow, { rel: 0.003 });
      assertNear(cells.map(([column, row]) => values[row * grid.columns + column]), slow, { rel: 0.03 });
    });
  }

  it("chooses the bandwidth that the direct leave-one-out likelihood does, with or without twins", async () => {
    const { x, y } = await simulated({ model: { name: "thomas", mu: 10, nu: 15, sigma: 0.05 } });
    function slowScore(h) {
      const masses = x.map((_, i) =>
        [x[i], y[i]].reduce((mass, at) => mass * (normalCdf((1 - at) / h) - normalCdf(-at / h)), 2 * Math.PI * h * h)
      );
      return sum(
        x.map((_, i) =>
          Math.log(
            sum(masses.map((mass, j) =>
              i === j ? 0 : Math.exp(-((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2) / (2 * h * h)) / mass
            )),
          )
        ),
      );
    }
    const [best] = range(30).map((i) => 0.02 * 1.05 ** i).map((h) => [h, slowScore(h)]).reduce((a, b) =>
      b[1] > a[1] ? b : a
    );
    for (const table of [{ x, y }, { x: [...x, ...x], y: [...y, ...y] }]) {
      assertNear((await run("density", tableFile(table), { window })).summary.bandwidth, best, { rel: 0.08 });
    }
  });

  it("takes and names places in degrees where the points are", async () => {
    const { x, y } = await simulated({
      model: { name: "uniform", n: 200 },
      trend: { polynomial: [{ coefficient: 5, powers: [1] }] },
    });
    const file = tableFile({ longitude: x.map((x) => 140 + x), latitude: y.map((y) => 35 + y) });
    const { headline, tables: { at } } = await run("density", file, {
      window: [140, 141, 35, 36],
      at: [[140.1, 35.5], [140.9, 35.5]],
    });
    assert.match(headline, /near longitude 14(0\.9|1)\d*, latitude 3[56]/);
    assert.ok(at.intensity[1] > 10 * at.intensity[0] && at.intensity[0] > 0);
  });

  it("calls random points even, and gives no intensity outside the window", async () => {
    const result = await run("density", tableFile(await simulated({ model: { name: "uniform", n: 300 } })), {
      window,
      at: [[0.5, 0.5], [2, 2]],
    });
    assert.match(result.headline, /^About evenly dense/);
    assert.equal(result.tables.at.intensity[1], null);
    assertWarns(result, /1 given place outside/);
  });
});
