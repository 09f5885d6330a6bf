import { patternMap, pointsTable } from "../../../data/pattern-map.ts";
import type { DatedPattern } from "../../../data/types.ts";
import type { SimulatedEnvelope } from "../../../inference/envelope-by-simulation.ts";
import type { Layer } from "../../../results/plot.ts";
import { REFERENCES } from "../../../results/references.ts";
import { joinSections, type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { findNearRepeats, type NearRepeats } from "../fit/near-repeats.ts";
import type { SpaceTimeGrid } from "../fit/space-time-pairs.ts";
import { isTentative, testHeadline, testValues } from "./certainty.ts";

export interface SpaceTimeStudy {
  pattern: DatedPattern;
  grid: SpaceTimeGrid;
  /** To which the times were rounded. */
  step?: number;
  alpha: number;
  observed: Float64Array;
  expected: Float64Array;
}

/** Of rounded times, "within 3.5 days" is within 3. */
function wholeLags({ grid: { lags }, step }: SpaceTimeStudy): Float64Array {
  return step ? lags.map((lag) => Math.floor(lag / step + 1e-6) * step) : lags;
}

/** A column for a table that has a row for each distance and, within it, each lag. */
function byCell<Cell>({ r, lags }: SpaceTimeGrid, cell: (ring: number, band: number) => Cell): Cell[] {
  return [...r.keys()].flatMap((ring) => [...lags.keys()].map((band) => cell(ring, band)));
}

function nearRepeatsOf({ grid, observed, expected, alpha }: SpaceTimeStudy, simulated: Float64Array[]): NearRepeats {
  return findNearRepeats({ width: grid.lags.length, observed, expected, simulated }, alpha);
}

export function nearRepeatSection(
  study: SpaceTimeStudy,
  simulated: Float64Array[],
  { rings: { observed, expected }, beyondChance } = nearRepeatsOf(study, simulated),
): Section {
  const { grid, pattern: { unit, timeUnit } } = study, lags = wholeLags(study);
  const span = (ends: Float64Array, i: number) => `${formatNumber(ends[i - 1] ?? 0)}–${formatNumber(ends[i])}`;
  const table = {
    ring: byCell(grid, (ring) => span(grid.r, ring)),
    band: byCell(grid, (_, band) => span(lags, band)),
    observed,
    expected,
    ratio: observed.map((count, cell) => count / expected[cell]),
    beyondChance,
  };
  const note = "Pairs in each ring of distance and band of lag. Each includes its upper end.";
  return tableSection("near-repeats", { title: "The near-repeat table", note }, table, {
    kind: "heatmap",
    name: "near-repeats",
    title: "Pairs of events, against what chance gives",
    rank: "lead",
    caption: "Each cell compares the pairs at one distance and one lag (difference in time) with those expected if " +
      "place and time were unrelated. Above 1 is an excess. Spread shows as an excess at short distances and short lags.",
    table: "near-repeats",
    x: { column: "band", label: "Lag", unit: timeUnit },
    y: { column: "ring", label: "Distance", unit },
    value: { column: "ratio", label: "Observed / expected", log: !observed.includes(0) },
    centre: 1,
    flag: { column: "beyondChance", label: "Beyond chance" },
  });
}

function pairsSection(
  { grid, observed, expected, pattern }: SpaceTimeStudy,
  band: SimulatedEnvelope,
  ring: number,
): Section {
  const over = (counts: Float64Array) => counts.map((count, cell) => count / expected[cell]), width = grid.lags.length;
  const row = (counts: Float64Array) => over(counts).subarray(ring * width, (ring + 1) * width);
  const on = { table: "by-lag", x: "lag" }, within = `within ${formatQuantity(grid.r[ring], pattern.unit)}`;
  const layers: Layer[] = [
    { mark: "band", ...on, lower: "lower", upper: "upper", observed: "ratio", label: "Global band", role: "simulated" },
    { mark: "rule", y: 1, label: "Chance", role: "theory" },
    { mark: "line", ...on, y: "ratio", label: "Observed", role: "observed" },
  ];
  return joinSections(
    tableSection(
      "pairs",
      { title: "Pairs within each distance and lag", note: "Lower and upper are the global band." },
      {
        r: byCell(grid, (ring) => grid.r[ring]),
        lag: byCell(grid, (_, band) => grid.lags[band]),
        observed,
        expected,
        ratio: over(observed),
        lower: band.lower,
        upper: band.upper,
      },
    ),
    tableSection(
      "by-lag",
      { title: `Pairs ${within}, by lag` },
      { lag: grid.lags, ratio: row(observed), lower: row(band.lower), upper: row(band.upper) },
      {
        kind: "chart",
        name: "by-lag",
        title: `Pairs ${within}, against what chance gives`,
        caption:
          "All pairs up to each lag. Shuffled times stay inside the band. Spread fades towards 1 as the lag grows.",
        x: { label: "Lag", unit: pattern.timeUnit, log: true },
        y: { label: "Observed / expected" },
        layers,
      },
    ),
  );
}

function timeMapSection(pattern: DatedPattern): Section {
  const note = pattern.origin && `Times are counted from ${pattern.origin}.`;
  return tableSection("points", { title: "The events", unit: pattern.unit, note }, {
    ...pointsTable(pattern),
    time: pattern.times,
  }, {
    ...patternMap(pattern, "The events in time"),
    caption: "Move the slider to see where the events of each stretch of time fell.",
    timeBy: { column: "time", label: "Time", unit: pattern.timeUnit },
  });
}

export function spaceTimeReport(study: SpaceTimeStudy, envelope: SimulatedEnvelope): Report {
  const { pattern, grid: { r }, observed, expected, alpha } = study,
    { unit, timeUnit } = pattern,
    lags = wholeLags(study);
  const outcome = { ...envelope, simulations: envelope.simulated.length, alpha }, isFound = outcome.pValue <= alpha;
  const repeats = nearRepeatsOf(study, envelope.simulated), { sign, clearest, lastRing, lastBand, isLasting } = repeats;
  const ring = Math.floor(clearest / lags.length), band = clearest % lags.length;
  const ratio = observed[clearest] / expected[clearest], ifFound = (value: number) => isFound ? value : undefined;
  const far = (i: number) => formatQuantity(r[i], unit),
    long = (i: number) =>
      plural(lags[i], (timeUnit ?? "time units").replace(/(?<=\w{3})s$/, ""), timeUnit ?? "time units");
  const word = sign > 0 ? "excess" : "lack";
  const isOpen = lastRing === r.length - 1 || !isLasting && lastBand === lags.length - 1;
  const reach = `the ${word} reaches ${isOpen ? "at least " : ""}${far(lastRing)} and ` +
    `${isLasting ? "does not fade" : long(lastBand)}`;
  const pairs = `pairs within ${far(ring)} and ${long(band)} are ${formatNumber(ratio, 2)} times as common as by ` +
    "chance";
  // Without a close pair there is nothing to shuffle.
  const futility = expected.at(-1) === 0
    ? { message: `no two events lie within ${far(r.length - 1)}`, field: "r" }
    : envelope.simulated.every((counts) => counts.every((count, cell) => count === observed[cell]))
    ? { message: "at these distances and lags, every shuffle of the times gives the same pairs", field: "lags" }
    : undefined;
  const summary: Section = {
    findings: [
      isFound
        ? `Events near in place are ${sign > 0 ? "also near" : "further apart"} in time: ` +
          `${plural(observed[clearest], "such pair")}, where ${formatNumber(expected[clearest])} would be expected.`
        : `Distances up to ${far(r.length - 1)} and lags up to ${long(lags.length - 1)} were tried.`,
      "An uneven density and an uneven rate are both allowed for, since only the pairing of times with places is shuffled.",
    ],
    values: {
      verdict: {
        title: "Verdict",
        value: !isFound ? "unrelated" : sign > 0 ? "together" : "apart",
        note: "Together means that events near in place are also near in time.",
      },
      ratio: {
        title: "Times as many pairs",
        value: ifFound(ratio),
        key: true,
        note: "Where the departure is clearest.",
      },
      reach: { title: "How far", value: ifFound(r[lastRing]), unit, key: true, note: "The last ring that departs." },
      duration: {
        title: "How long",
        value: ifFound(lags[lastBand]),
        unit: timeUnit,
        key: true,
        note: "The last band of lag that departs.",
      },
      ...testValues(outcome, "shuffled times"),
      clearestDistance: { title: "Clearest within", value: ifFound(r[ring]), unit, note: "The ratio's distance." },
      clearestLag: { title: "Clearest lag", value: ifFound(lags[band]), unit: timeUnit, note: "The ratio's lag." },
      events: { title: "Events", value: pattern.count, note: "Those with both a place and a time." },
    },
    warnings: isFound && sign > 0 && isLasting
      ? [
        "The excess does not fade with the lag. A population that moves, or a survey that works its way across the area, " +
        "gives this as well as spread does.",
      ]
      : [],
    nextSteps: [
      { title: "Find the clusters on the map", analysis: "find-clusters" },
      { title: "Fit how events follow one another in time", analysis: "fit-intensity" },
    ],
    methods: [
      `Pairs of events were counted within ${plural(r.length, "distance")} and ${plural(lags.length, "lag")} (Knox ` +
      `1964; Diggle et al. 1995), and compared with ${plural(outcome.simulations, "permutation")} of the times by ` +
      "one global envelope test (Myllymäki et al. 2017).",
    ],
    references: [REFERENCES.knox, REFERENCES.diggleSpaceTime, REFERENCES.myllymaki],
  };
  return {
    headline: testHeadline({ ...outcome, futility }, {
      found: isTentative(outcome) ? pairs : `${pairs}; ${reach}`,
      absent: "no sign that events near in place are also near in time",
    }),
    ...joinSections(
      summary,
      nearRepeatSection(study, envelope.simulated, repeats),
      pairsSection(study, envelope, ring),
      timeMapSection(pattern),
    ),
  };
}
