import { shapeOfOption, type WindowOption } from "../../core/geometry/window-option.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { Random } from "../../core/numeric/random.ts";
import { type Cell, tableOfRows } from "../../core/results/result.ts";
import type { Bound } from "../bounds.ts";
import { type Notebook, rate, tableFile } from "./notebook.ts";

const STUDIES = 200, FALSE_ALARMS = { max: 0.1 }, POWER = { min: 0.9 };

/** Enough for every relabelling of two conditions of five, as the default is. */
const PERMUTATIONS = 255;

const SQUARE = [0, 1, 0, 1];
const POLYGON = {
  type: "Polygon",
  coordinates: [[[0, 0], [1, 0], [1, 0.5], [0.6, 0.6], [0.5, 1], [0.1, 0.9], [0, 0]]],
};

type Row = Record<string, Cell>;

/** How a study is drawn, what is set beside the defaults, and how often it may or must be called different. */
type Design = [draw: (random: Random) => Row[], settings: Record<string, unknown>, bound: Bound];

function repeat<Item>(count: number, make: (index: number) => Item[]): Item[] {
  return Array.from({ length: count }, (_, index) => make(index)).flat();
}

/** Points in a window, of which `share` lie about eight centres on the unit torus. */
function drawPoints(random: Random, count: number, share = 0, window: WindowOption = SQUARE): Row[] {
  const anywhere = () => [random.uniform(), random.uniform()], centres = Array.from({ length: 8 }, anywhere);
  const inCluster = () => centres[random.below(8)].map((value) => (value + 0.03 * random.normal() + 1) % 1);
  const region = createWindow(shapeOfOption(window)), rows: Row[] = [];
  while (rows.length < count) {
    const [x, y] = random.uniform() < share ? inCluster() : anywhere();
    if (region.contains([x, y], 0)) rows.push({ x, y });
  }
  return rows;
}

/** For each condition, its number of replicates and how to draw one. */
function study(...conditions: [replicates: number, draw: (random: Random) => Row[]][]): Design[0] {
  return (random) =>
    conditions.flatMap(([replicates, draw], treatment) =>
      repeat(replicates, (image) => draw(random).map((row) => ({ ...row, image, treatment })))
    );
}

const points = (count: number, share = 0) => (random: Random) => drawPoints(random, count, share);

/** Each subject has its own share of clustered points, to which treatment adds `effect`, and three images a condition. */
function subjects(count: number, isPaired: boolean, effect: number, window: WindowOption): Design[0] {
  return (random) =>
    repeat(count, (mouse) => {
      const own = (1 - effect) * random.uniform();
      return (isPaired ? [0, 1] : [mouse % 2]).flatMap((treatment) =>
        repeat(3, (image) =>
          drawPoints(random, 40, own + effect * treatment, window).map((row) => ({ ...row, image, mouse, treatment })))
      );
    });
}

/** Two clustered types, with the same centres or with their own. */
const twoTypes = (isShared: boolean) => (random: Random) =>
  (isShared ? drawPoints(random, 80, 1) : repeat(2, () => drawPoints(random, 40, 1))).map((row, i) => ({
    ...row,
    type: "ab"[Number(i < 40)],
  }));

/** About `count` events in 100 time units, at a rate that varies between replicates, with `share` of them echoes. */
const events = (count: number, share = 0) => (random: Random): Row[] =>
  repeat(random.poisson(count * (1 - share) * Math.exp(0.15 * random.normal())), () => {
    const time = 99 * random.uniform(), isEchoed = random.uniform() < share / (1 - share);
    return isEchoed ? [{ time }, { time: time + 0.1 * random.uniform() }] : [{ time }];
  });

const BY_MOUSE = { subject: "mouse" },
  BETWEEN = { from: "a", to: "b" },
  IN_TIME = { window: undefined, period: [0, 100] };

const LEVEL: Record<string, Design> = {
  "Uniform, 5 × 50 twice": [study([5, points(50)], [5, points(50)]), {}, FALSE_ALARMS],
  "Clustered, 5 × 50 twice": [study([5, points(50, 1)], [5, points(50, 1)]), {}, FALSE_ALARMS],
  "Clustered, 4 × 50 three times": [
    study([4, points(50, 1)], [4, points(50, 1)], [4, points(50, 1)]),
    {},
    FALSE_ALARMS,
  ],
  "Uniform, 5 × 40 and 5 × 50": [study([5, points(40)], [5, points(50)]), {}, FALSE_ALARMS],
  "Uniform, 5 × 20 and 5 × 80": [study([5, points(20)], [5, points(80)]), {}, FALSE_ALARMS],
  "Uniform, 4 × 20 and 8 × 80": [study([4, points(20)], [8, points(80)]), {}, FALSE_ALARMS],
  "The same, with `thin` false": [study([4, points(20)], [8, points(80)]), { thin: false }, { min: 0.1 }],
  "Ten subjects, in a square": [subjects(10, false, 0, SQUARE), BY_MOUSE, FALSE_ALARMS],
  "Ten subjects, in a polygon": [subjects(10, false, 0, POLYGON), { ...BY_MOUSE, window: POLYGON }, FALSE_ALARMS],
  "Ten subjects, with `subject` left out": [
    (random) =>
      subjects(10, false, 0, SQUARE)(random).map(({ mouse, image, ...row }) => ({
        ...row,
        image: `${mouse}-${image}`,
      })),
    {},
    { min: 0.1 },
  ],
  "Seven subjects in both conditions": [subjects(7, true, 0, SQUARE), BY_MOUSE, FALSE_ALARMS],
  "Two types that share their clusters": [study([5, twoTypes(true)], [5, twoTypes(true)]), BETWEEN, FALSE_ALARMS],
  "Bursty events, 5 × 150 twice": [study([5, events(150, 0.3)], [5, events(150, 0.3)]), IN_TIME, FALSE_ALARMS],
};

const EFFECTS: Record<string, Design> = {
  "30% of the points in clusters, 5 × 50": [study([5, points(50)], [5, points(50, 0.3)]), {}, { min: 0.2 }],
  "30% of the points in clusters, 10 × 50": [study([10, points(50)], [10, points(50, 0.3)]), {}, { min: 0.75 }],
  "50% of the points in clusters, 5 × 50": [study([5, points(50)], [5, points(50, 0.5)]), {}, { min: 0.6 }],
  "50% of the points in clusters, 10 × 50": [study([10, points(50)], [10, points(50, 0.5)]), {}, POWER],
  "40% more in clusters, eight subjects in both conditions": [subjects(8, true, 0.4, SQUARE), BY_MOUSE, POWER],
  "Two types share their clusters, 5 × 80": [study([5, twoTypes(false)], [5, twoTypes(true)]), BETWEEN, POWER],
  "Twice the rate of events, 5 × 100 and 5 × 200": [study([5, events(100)], [5, events(200)]), IN_TIME, POWER],
  "30% of the events are echoes, 5 × 150": [study([5, events(150)], [5, events(150, 0.3)]), IN_TIME, POWER],
};

function rowsOf(
  notebook: Notebook,
  designs: Record<string, Design>,
): Record<string, () => Promise<Record<string, string>>> {
  return Object.fromEntries(
    Object.entries(designs).map(([name, [draw, settings, bound]]) => [name, async () => {
      const found = await notebook.trials(STUDIES, async (seed) => {
        const file = tableFile(tableOfRows(draw(new Random(seed, name))));
        const params = {
          replicate: "image",
          condition: "treatment",
          window: SQUARE,
          permutations: PERMUTATIONS,
          seed,
          ...settings,
        };
        return (await notebook.run("compare-groups", params, file)).summary.verdict === "different";
      });
      return { "Called different": rate(found, bound) };
    }]),
  );
}

export async function validate(notebook: Notebook): Promise<void> {
  await notebook.table("level", "Study", rowsOf(notebook, LEVEL));
  await notebook.table("power", "In one condition", rowsOf(notebook, EFFECTS));
}
