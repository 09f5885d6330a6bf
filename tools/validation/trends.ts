import type { Source } from "../../core/data/types.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { pointTable } from "../../core/results/point-table.ts";
import type { DraftTable, Result } from "../../core/results/result.ts";
import { pointSampler } from "../../core/simulation/model.ts";
import "../../core/workflows/models.ts";
import { type Bound, percent } from "../bounds.ts";
import type { Cells } from "../measured-page.ts";
import { type Notebook, rate, tableFile } from "./notebook.ts";

const TRIALS = 200;
const WINDOW = [0, 1, 0, 1], SQUARE = createWindow({ kind: "box", min: [0, 0], max: [1, 1] });
const FALSE_ALARMS = { max: 0.1 }, FOUND = { min: 0.9 };

type Place = [x: number, y: number];
/** The chance that a point is kept. */
type Density = (x: number, y: number) => number;
type Draw = (random: Random) => Place[];

const EVEN: Density = () => 1;
const SLOPE: Density = (x) => (1 + 2 * x) / 3;
const BUMP: Density = (x, y) => (1 + 4 * Math.exp(-((x - 0.4) ** 2 + (y - 0.55) ** 2) / 0.08)) / 5;
/** A disc with a bite out of one side. */
const CRESCENT: Density = (x, y) => Number(Math.hypot(x - 0.5, y - 0.5) < 0.5 && Math.hypot(x - 0.85, y - 0.5) > 0.33);

function meanOf(density: Density): number {
  let total = 0;
  for (let i = 0; i < 1600; i++) total += density((i % 40 + 0.5) / 40, (Math.floor(i / 40) + 0.5) / 40);
  return total / 1600;
}

function thinned(model: { name: string } & Record<string, unknown>, density: Density): Draw {
  const sample = pointSampler(model, SQUARE);
  return (random) => {
    const { x, y } = pointTable(sample(random).coordinates, 2);
    return Array.from(x, (_, i): Place => [x[i], y[i]]).filter((place) => random.uniform() < density(...place));
  };
}

/** About `count` points with no interaction. */
function independent(density: Density, count = 120): Draw {
  return thinned({ name: "poisson", intensity: count / meanOf(density) }, density);
}

/** About `count` points in Thomas clusters, `mu` to the unit square. */
function clustered(density: Density, mu = 25, sigma = 0.02, count = 120): Draw {
  return thinned({ name: "thomas", mu, sigma, nu: count / mu / meanOf(density) }, density);
}

function asTable(places: Place[]): DraftTable {
  return { x: places.map(([x]) => x), y: places.map(([, y]) => y) };
}

type Recording = (places: Place[], random: Random) => DraftTable;

const onPixels: Recording = (places) =>
  asTable(places.map((place) => place.map((value) => Math.floor(20 * value) / 20) as Place));

const withRepeats: Recording = (places, random) =>
  asTable([...places, ...places.filter(() => random.uniform() < 0.15)]);

/** Each molecule is seen about three times, mostly in frames that follow one another, each time a little off. */
const blinking: Recording = (places, random) => {
  const rows = places.flatMap((place) => {
    let frame = random.below(5000);
    return Array.from({ length: 1 + random.poisson(2) }, () => {
      frame += 1 + (random.uniform() < 0.25 ? random.below(8) : 0);
      return { frame, place: place.map((value) => value + 0.004 * random.normal()) as Place };
    });
  }).filter(({ place }) => SQUARE.contains(place, 0));
  return { ...asTable(rows.map(({ place }) => place)), frame: rows.map(({ frame }) => frame) };
};

async function explanations(notebook: Notebook): Promise<void> {
  const row = (bound: Bound, draw: Draw, record: Recording = asTable, hasWindow = true) => async (): Promise<Cells> => {
    const summaries = await notebook.trials(TRIALS, async (seed) => {
      const random = new Random(seed, "trial"), data = tableFile(record(draw(random), random));
      return (await notebook.run("classify", { seed, ...hasWindow && { window: WINDOW } }, data)).summary;
    });
    const found = summaries.filter(({ verdict }) => verdict === "clustered");
    const causes = Map.groupBy(found.flatMap(({ explainedBy }) => explainedBy ?? []), (name) => name);
    return {
      "Verdict clustered": percent(found.length / summaries.length),
      "And not explained": rate(
        summaries.map(({ verdict, explainedBy }) => verdict === "clustered" && !explainedBy),
        bound,
      ),
      "Explained by": [...causes].map(([name, { length }]) => `${name} ${length}`).join(", ") || undefined,
    };
  };
  await notebook.table("imitations", "No interaction", {
    "A slope of 3:1": row(FALSE_ALARMS, independent(SLOPE)),
    "A slope of 20:1": row(FALSE_ALARMS, independent((x, y) => 20 ** ((x + y) / 2 - 1))),
    "A bump of 5:1": row(FALSE_ALARMS, independent(BUMP)),
    "A crescent, with no window given": row(FALSE_ALARMS, independent(CRESCENT), asTable, false),
    "On 20 × 20 pixels": row(FALSE_ALARMS, independent(EVEN), onPixels),
    "15% of the rows repeated": row(FALSE_ALARMS, independent(EVEN, 100), withRepeats),
    "Molecules that blink": row(FALSE_ALARMS, independent(EVEN, 50), blinking),
  });
  await notebook.table("clusters", "True clusters", {
    "Alone": row(FOUND, clustered(EVEN)),
    "On a slope of 3:1": row(FOUND, clustered(SLOPE)),
    "In a crescent, with no window given": row(FOUND, clustered(CRESCENT, 40), asTable, false),
    "Of molecules that blink": row(FOUND, clustered(EVEN, 12, 0.02, 60), blinking),
  });
}

const MAP_CELLS = 20;

/** A map of 20 × 20 cells, and its value at any place. */
function raster(name: string, surface: Density): { file: Source; at: Density } {
  const centre = (value: number) => (Math.floor(value * MAP_CELLS) + 0.5) / MAP_CELLS,
    at: Density = (x, y) => surface(centre(x), centre(y));
  const steps = Array.from({ length: MAP_CELLS }, (_, i) => (i + 0.5) / MAP_CELLS);
  const rows = steps.toReversed().map((y) => steps.map((x) => at(x, y)).join(" "));
  const header = `ncols ${MAP_CELLS}\nnrows ${MAP_CELLS}\nxllcorner 0\nyllcorner 0\ncellsize ${1 / MAP_CELLS}\n`;
  return { file: { name: `${name}.asc`, bytes: new TextEncoder().encode(header + rows.join("\n")) }, at };
}

function fitTrend(notebook: Notebook, draw: Draw, maps: Source[] = []): Promise<Result[]> {
  return notebook.trials(
    TRIALS,
    (seed) =>
      notebook.run("fit-trend", { seed, window: WINDOW }, tableFile(asTable(draw(new Random(seed, "trial")))), maps),
  );
}

/** The broad map has the effect 1.5, and the patchy one none. */
async function coverage(notebook: Notebook): Promise<void> {
  const broad = raster("broad", (x) => x), patchy = raster("patchy", (x, y) => Math.sin(7 * x) * Math.cos(6 * y));
  const density: Density = (x, y) => Math.exp(1.5 * (broad.at(x, y) - 1));
  const row = (draw: Draw) => async (): Promise<Cells> => {
    const tables = (await fitTrend(notebook, draw, [broad.file, patchy.file])).map(({ tables }) =>
      tables.coefficients as Record<string, number[]>
    );
    const covers = (column: string, term: number, truth: number) =>
      tables.map((table) => Math.abs(table.estimate[term] - truth) <= 1.96 * table[column][term]);
    const share = (happened: boolean[]) => percent(happened.filter(Boolean).length / happened.length);
    return {
      "Covers the effect": rate(covers("se", 1, 1.5), FOUND),
      "Covers no effect": rate(covers("se", 2, 0), FOUND),
      "Finds the effect": share(covers("se", 1, 0).map((isCovered) => !isCovered)),
      "Poisson errors cover": share(covers("poissonSe", 1, 1.5)),
    };
  };
  await notebook.table("coverage", "Pattern", {
    "40 tight clusters (σ = 0.02)": row(clustered(density, 40, 0.02, 200)),
    "15 wide clusters (σ = 0.05)": row(clustered(density, 15, 0.05, 200)),
    "Independent points": row(independent(density, 200)),
  });
}

async function polynomialTest(notebook: Notebook): Promise<void> {
  const row = (bound: Bound, draw: Draw) => async (): Promise<Cells> => {
    const summaries = (await fitTrend(notebook, draw)).map(({ summary }) => summary as Record<string, number>);
    return {
      "AIC finds a trend": percent(summaries.filter(({ degree }) => degree > 0).length / summaries.length),
      "The test does": rate(summaries.map(({ pValue }) => pValue <= 0.05), bound),
    };
  };
  await notebook.table("polynomial", "Pattern", {
    "Even, independent": row(FALSE_ALARMS, independent(EVEN, 70)),
    "Even, 20 clusters": row(FALSE_ALARMS, clustered(EVEN, 20, 0.03, 70)),
    "A slope of 10:1, independent": row({ min: 0.8 }, independent((x) => 10 ** (x - 1), 70)),
  });
}

export async function validate(notebook: Notebook): Promise<void> {
  for (const experiment of [explanations, coverage, polynomialTest]) await experiment(notebook);
}
