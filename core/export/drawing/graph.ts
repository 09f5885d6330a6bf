import type { PointMap } from "../../results/plot.ts";
import { formatNumber } from "../../text/format.ts";
import { cellsOf, numbersOf, type Tables } from "./columns.ts";
import { type LegendEntry, traceHead } from "./legend.ts";
import type { Look } from "./looks.ts";
import { LINE_HEIGHT, type Painter } from "./painter.ts";
import { extentOf } from "./scale.ts";
import { lineCount, paintLines, widestText, wrapText } from "./text.ts";

/** The names of a map's points, and the links between them. */
export interface GraphParts {
  /** Pairs of rows, counted from 0. */
  edges: Uint32Array;
  /** Of each edge, where they are arrows. */
  links?: { mark: "arrow" | "stop"; look: Look }[];
  names?: string[];
  /** A graph's places mean nothing, so it has no axes. */
  isGraph: boolean;
  /** Pixels to leave around the points, across and up. */
  padding: [number, number];
  legend: LegendEntry[];
}

type Place = number[];

export const NODE_RADIUS = 5;
export const EDGE_LOOK: Look = { colour: "blue", width: 1.3 };
const NAME_WIDTH = 96, PADDING = 10, BEND = 0.12, STEPS = 16, LOOP_RADIUS = 9;

/** Links of the two signs differ in their heads and dashes as well as in colour. */
function linkOf(weight: number, strongest: number): NonNullable<GraphParts["links"]>[number] {
  const width = 0.9 + 3.1 * (Math.abs(weight) / strongest || 0);
  return weight < 0
    ? { mark: "stop", look: { colour: "blue", width, dash: [6, 3] } }
    : { mark: "arrow", look: { colour: "departure", width } };
}

/** The strongest link of each sign, and the weakest positive one, as they are drawn. */
function linkLegend(weights: Float64Array, strongest: number, name: string): LegendEntry[] {
  const positive = extentOf([weights], true), { min } = extentOf([weights]);
  const shown = [positive.max, positive.min < positive.max / 2 ? positive.min : NaN, min < 0 ? min : NaN];
  return shown.filter(Number.isFinite).map((weight) => ({
    label: `${name} ${formatNumber(weight, 2).replace(/^-/, "−")}`,
    swatches: [linkOf(weight, strongest)],
  }));
}

export function graphParts({ table, edges, nameBy, window }: PointMap, tables: Tables): GraphParts {
  const [from, to, weights] = [edges?.from, edges?.to, edges?.weight].map((column) =>
    numbersOf(column ? cellsOf(tables, edges!.table, column) : [])
  );
  const names = nameBy === undefined
    ? undefined
    : cellsOf(tables, table, nameBy).map((name) => wrapText(String(name ?? ""), NAME_WIDTH));
  const strongest = extentOf([weights.map(Math.abs)]).max, isGraph = Boolean(names && edges && !window);
  const lines = names?.reduce((most, name) => Math.max(most, lineCount(name)), 0) ?? 0;
  const beyond = NODE_RADIUS + 2 * LOOP_RADIUS;
  return {
    edges: new Uint32Array(2 * from.length).map((_, i) => (i % 2 ? to : from)[i >> 1] - 1),
    links: edges?.weight ? Array.from(weights, (weight) => linkOf(weight, strongest)) : undefined,
    names,
    isGraph,
    padding: names ? [beyond + widestText(names), beyond + LINE_HEIGHT * lines] : [PADDING, PADDING],
    legend: edges?.weight
      ? linkLegend(weights, strongest, edges.label ?? edges.weight)
      : edges && from.length > 0
      ? [{ label: edges.label ?? "Links", swatches: [{ mark: "line", look: EDGE_LOOK }] }]
      : [],
  };
}

function unitVector([x, y]: Place, [xEnd, yEnd]: Place): Place {
  const length = Math.hypot(xEnd - x, yEnd - y);
  return length > 0 ? [(xEnd - x) / length, (yEnd - y) / length] : [0, -1];
}

/** A link bends to its own right, so that two between one pair stay apart. One to itself is a loop towards `centre`. */
function courseOf([x, y]: Place, [xEnd, yEnd]: Place, centre: Place): Place[] {
  const dx = xEnd - x, dy = yEnd - y, length = Math.hypot(dx, dy), clear = NODE_RADIUS + 2;
  const steps = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  if (length === 0) {
    const [inX, inY] = unitVector([x, y], centre), start = Math.atan2(-inY, -inX), reach = LOOP_RADIUS + NODE_RADIUS;
    return steps.map((share) => start + 0.6 + share * (2 * Math.PI - 1.2))
      .map((
        angle,
      ) => [x + reach * inX + LOOP_RADIUS * Math.cos(angle), y + reach * inY + LOOP_RADIUS * Math.sin(angle)]);
  }
  const gap = Math.min(0.4, clear / length);
  return steps.map((share) => gap + share * (1 - 2 * gap)).map((share) => {
    const aside = 2 * BEND * share * (1 - share);
    return [x + share * dx - aside * dy, y + share * dy + aside * dx];
  });
}

/** `ends` is x, y, xEnd, yEnd, … in pixels. */
export function paintLinks(
  painter: Painter,
  links: NonNullable<GraphParts["links"]>,
  ends: Float64Array,
  centre: Place,
): void {
  links.forEach(({ mark, look: { colour, width, dash } }, link) => {
    const [x, y, xEnd, yEnd] = ends.subarray(4 * link);
    if (Number.isNaN(x + y + xEnd + yEnd)) return;
    const course = courseOf([x, y], [xEnd, yEnd], centre),
      tip = course.at(-1)!,
      head = mark === "arrow" ? 5 + width : 2;
    const isBehindHead = ([x, y]: Place, step: number) => step < STEPS / 2 || Math.hypot(x - tip[0], y - tip[1]) > head;
    const shaft = course.filter(isBehindHead), [dx, dy] = unitVector(shaft.at(-1)!, tip);
    painter.path({ stroke: colour, width, dash }, (pen) => {
      shaft.forEach(([x, y], step) => pen[step === 0 ? "moveTo" : "lineTo"](x, y));
      pen.lineTo(tip[0] - head * dx, tip[1] - head * dy);
    });
    painter.path({ fill: colour }, (pen) => traceHead(pen, mark, tip, [dx, dy], width));
  });
}

/** Each name stands on the side of its point that faces away from `centre`. `places` is x, y, x, y, … in pixels. */
export function paintNames(painter: Painter, names: string[], places: Float64Array, centre: Place): void {
  names.forEach((name, row) => {
    const [x, y] = places.subarray(2 * row), [dx, dy] = unitVector(centre, [x, y]), gap = NODE_RADIUS + 5;
    if (Number.isNaN(x + y)) return;
    const anchor = Math.abs(dx) < 0.1 ? "middle" : dx > 0 ? "start" : "end";
    paintLines(painter, name, x + gap * dx, y + dy * (gap + LINE_HEIGHT * lineCount(name) / 2 * Math.abs(dy)), {
      anchor,
    });
  });
}
