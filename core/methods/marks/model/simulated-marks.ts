import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import { concatenate } from "../../../numeric/buffers.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean, standardDeviation } from "../../../numeric/summaries.ts";
import type { SimulatedPoints } from "../../../simulation/model.ts";

export const typeAndMarkParams = {
  types: z.strictObject({
    count: z.int().min(2).max(26).default(2).meta({
      title: "How many",
      description: "They are named A, B, C and so on.",
    }),
    relation: z.enum(["shared", "independent", "by-cluster"]).default("shared").meta({
      title: "Relation",
      description:
        "Types that are dealt at random share the pattern's clusters. Independent ones are each a whole draw.",
      labels: {
        shared: "Dealt at random",
        independent: "Independent populations",
        "by-cluster": "One type to a cluster",
      },
    }),
  }).optional().meta({ title: "Types", description: "Gives each point a type.", onlyFor: "points" }),
  marks: z.strictObject({
    median: z.number().positive().default(10).meta({ title: "Median", description: "Marks follow a log-normal law." }),
    spread: z.number().positive().max(5).default(0.3).meta({
      title: "Spread",
      description: "The standard deviation of their logarithms.",
    }),
    relation: z.enum(["independent", "by-cluster", "crowding"]).default("independent").meta({
      title: "Relation",
      description: "What half of their variation depends on.",
      labels: { independent: "Nothing", "by-cluster": "The cluster", crowding: "Room: crowded points are smaller" },
    }),
  }).optional().meta({ title: "Marks", description: "Gives each point a size.", onlyFor: "points" }),
};

type Wanted = z.output<z.ZodObject<typeof typeAndMarkParams>>;

export interface TypedSample extends SimulatedPoints {
  typeNames?: string[];
}

function perCluster({ origins }: SimulatedPoints, field: string, draw: () => number): number[] {
  if (!origins) {
    throw new InputError("This model has no clusters to go by. Choose a cluster model.", `${field}.relation`);
  }
  const drawn = new Map([...new Set(Array.from(origins))].map((origin) => [origin, draw()]));
  return Array.from(origins, (origin) => drawn.get(origin)!);
}

function drawTypes(
  draw: () => SimulatedPoints,
  dimension: number,
  { count, relation }: Wanted["types"] & object,
  random: Random,
): TypedSample {
  const typeNames = Array.from({ length: count }, (_, type) => String.fromCharCode(65 + type)),
    deal = () => random.below(count);
  const sizeOf = ({ coordinates }: SimulatedPoints) => coordinates.length / dimension;
  if (relation !== "independent") {
    const sample = draw();
    const types = relation === "shared"
      ? Array.from({ length: sizeOf(sample) }, deal)
      : perCluster(sample, "types", deal);
    return { ...sample, typeNames, types: Uint16Array.from(types) };
  }
  const samples = typeNames.map(draw);
  return {
    coordinates: concatenate(samples.map(({ coordinates }) => coordinates)),
    origins: samples[0].origins &&
      samples.flatMap(({ origins }, type) => Array.from(origins!, (origin) => origin * count + type)),
    warnings: samples.flatMap(({ warnings = [] }) => warnings),
    typeNames,
    types: Uint16Array.from(samples.flatMap((sample, type) => new Array<number>(sizeOf(sample)).fill(type))),
  };
}

function drawMarks(
  sample: SimulatedPoints,
  dimension: number,
  { median, spread, relation }: Wanted["marks"] & object,
  random: Random,
) {
  const own = new Float64Array(sample.coordinates.length / dimension).map(() => random.normal());
  function room(): Float64Array {
    const { distances } = nearestNeighbours(sample.coordinates, dimension),
      centre = mean(distances),
      scale = standardDeviation(distances);
    return distances.map((distance) => (distance - centre) / scale || 0);
  }
  const shared = relation === "by-cluster"
    ? perCluster(sample, "marks", () => random.normal())
    : relation === "crowding"
    ? room()
    : undefined;
  return own.map((score, i) => median * Math.exp(spread * (shared ? Math.SQRT1_2 * (score + shared[i]) : score)));
}

/** A model's pattern, with the types and marks that were asked for. */
export function drawTypedSample(
  draw: () => SimulatedPoints,
  dimension: number,
  { types, marks }: Wanted,
  random: Random,
): TypedSample {
  const sample = types ? drawTypes(draw, dimension, types, random) : draw();
  return marks ? { ...sample, marks: drawMarks(sample, dimension, marks, random) } : sample;
}
