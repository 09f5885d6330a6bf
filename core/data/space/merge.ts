import { InputError } from "../../errors.ts";
import { Forest } from "../../geometry/forest.ts";
import { createWindow } from "../../geometry/window.ts";
import type { Section } from "../../results/section.ts";
import { formatNumber, formatQuantity, plural } from "../../text/format.ts";
import { pickPoints } from "../keep-points.ts";
import type { MergeOption } from "../options.ts";
import type { Pattern } from "../types.ts";
import { lagProfile, lagSection, lingeringExcess, type MergeRule, suggestRule } from "./blinking.ts";
import { type Sightings, SightingSearch, sightingsOf } from "./sightings.ts";

export interface Merger {
  /** One point for each molecule, with the line and id of its first row. It has no frames. */
  pattern: Pattern;
  /** Undefined where the data were to give one, and show no blinking. */
  rule?: MergeRule;
  /** What was done, in a sentence. */
  note: string;
  /** Where molecules return after longer spells than the rule allows. */
  warning?: string;
  /** The table and the chart `blinking`. */
  section: Section;
}

/** For each point, the number of its molecule, in order of first appearance; and the first point of each. */
function linkSightings({ count, order }: Sightings, search: SightingSearch, frames: number) {
  const forest = new Forest(), places = new Int32Array(count);
  forest.reset(count);
  for (let own = 0; own < count; own++) {
    search.near(own, 0, frames, (other) => forest.join(own, other, 0));
    places[order[search.indices[own]]] = own;
  }
  const numbers = new Int32Array(count).fill(-1), firsts: number[] = [];
  const molecules = places.map((place, point) => {
    const root = forest.rootOf(place);
    return numbers[root] < 0 ? numbers[root] = firsts.push(point) - 1 : numbers[root];
  });
  return { molecules, firsts };
}

/** The mean of each molecule's values, of which every point has `width`. NaN does not count. */
function meansOf(values: Float64Array, width: number, molecules: Int32Array, count: number): Float64Array {
  const totals = new Float64Array(count * width), sizes = new Uint32Array(count * width);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const at = molecules[Math.floor(i / width)] * width + i % width;
    totals[at] += values[i];
    sizes[at]++;
  }
  return totals.map((total, at) => total / sizes[at]);
}

/** Replaces each chain of sightings, of one type and within both limits of the next, by its mean. */
export function mergeSightings({ frames, ...seen }: Pattern, option: MergeOption): Merger {
  if (!frames) {
    throw new InputError("Merging needs each sighting's frame. Choose the column of frames.", "columns.frame");
  }
  const sightings = sightingsOf(seen, frames), rule = option === "auto" ? suggestRule(sightings) : option;
  if (!rule) {
    return {
      pattern: seen,
      note: "No sightings were merged: none seem to be seen again in the next frame.",
      section: {},
    };
  }
  const { dimension, unit } = seen, search = new SightingSearch(sightings, rule.distance);
  const { molecules, firsts } = linkSightings(sightings, search, rule.frames), first = pickPoints(seen, firsts);
  const coordinates = meansOf(seen.coordinates, dimension, molecules, first.count), window = createWindow(seen.window);
  for (let i = 0; i < first.count; i++) {
    // A mean can fall in a bay of the outline.
    if (window.contains(coordinates, i)) continue;
    coordinates.set(first.coordinates.subarray(i * dimension, (i + 1) * dimension), i * dimension);
  }
  const profile = lagProfile(sightings, search), excess = lingeringExcess(profile, rule);
  return {
    pattern: { ...first, coordinates, ...seen.marks && { marks: meansOf(seen.marks, 1, molecules, first.count) } },
    rule,
    note: `Merged ${plural(seen.count, "sighting")} into ${plural(first.count, "molecule")}, by linking those within ` +
      `${formatQuantity(rule.distance, unit)} and ${plural(rule.frames, "frame")} of each other.`,
    warning: excess === undefined ? undefined : `Close pairs have not levelled off: well beyond ` +
      `${plural(rule.frames, "frame")} they are still ${formatNumber(excess, 2)} times as common as at the longest ` +
      "lags. Molecules that return after long dark spells still look like clusters: merge over more frames.",
    section: lagSection(profile, rule, unit),
  };
}
