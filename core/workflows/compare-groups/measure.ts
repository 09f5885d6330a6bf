import type { CurveAxes } from "../../curves/summary-function.ts";
import type { Cell } from "../../results/result.ts";
import type { Section } from "../../results/section.ts";
import type { Context } from "../../tasks/context.ts";
import type { Experiment } from "./replicates.ts";

/** What is taken of every replicate and compared: a curve, or a single number. */
export interface Measure {
  /** Ends the names of its tables. */
  name: string;
  title: string;
  /** As it reads inside a sentence, and inside a methods paragraph. */
  phrase: string;
  method: string;
  /** How to read its chart. */
  reading: string;
  /** What it means for it to be higher, as a clause: "points are more clustered". */
  meaning: string;
  /** Its arguments and what they are. A single number has none. */
  argument?: { column: string; noun: string; values: Float64Array };
  axes: CurveAxes;
  /** Where it is easier to read less a random pattern's curve: that curve, and the axes then. */
  centred?: { theory: Float64Array; axes: CurveAxes };
}

/** Replicates of either kind, ready to be measured. */
export interface ReplicatedStudy {
  experiment: Experiment;
  measures: Measure[];
  /** What the table of replicates tells of each. */
  facts: Record<string, Cell>[];
  /** Ends the methods' sentence on how the measures were taken. */
  treatment: string;
  remarks: Section;
  resolved?: Record<string, unknown>;
  /** The memory that the replicates hold, and the most that measuring one takes. */
  bytes: number;
  bytesToMeasure: number;
  /** For each replicate, its measures end to end. */
  measure(context: Context): Promise<Float64Array[]> | Float64Array[];
  /** What a reader should know of one replicate's values of one measure. */
  warningsOn?(replicate: number, measure: number, values: Float64Array): string[];
}

/** The test ranks every argument alike, so a single number stands this many times, to count as a curve does. */
const SINGLE_WIDTH = 32;

export function widthOf({ argument }: Measure): number {
  return argument?.values.length ?? SINGLE_WIDTH;
}

/** A measure, and how to cut its values out of those that were laid end to end. */
export interface MeasureSpan {
  measure: Measure;
  cut(values: Float64Array): Float64Array;
}

export function spansOf(measures: Measure[]): MeasureSpan[] {
  let end = 0;
  return measures.map((measure) => {
    const start = end, length = measure.argument ? widthOf(measure) : 1;
    end += widthOf(measure);
    return { measure, cut: (values) => values.subarray(start, start + length) };
  });
}
