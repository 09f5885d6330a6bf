import { z } from "zod";
import { InputError } from "../../../errors.ts";
import { definePointModel, type PointModel } from "../../../simulation/model.ts";
import { formatNumber } from "../../../text/format.ts";
import { clusterProcesses, totalIntensity } from "./processes.ts";
import { sampleClusters } from "./sample-clusters.ts";

/** One cluster can hold this many points however rare clusters are, so the mean count alone does not bound a sample. */
const MAX_CLUSTER_SIZE = 1e6;

const edge = z.enum(["window", "torus"]).default("window").meta({
  title: "Edges",
  labels: { window: "Plain window", torus: "Torus" },
  description: "In a window, clusters centred outside reach in. On a torus, what leaves one side enters the opposite.",
});

export const clusterModels: PointModel[] = clusterProcesses.map(({ params, components, ...about }) =>
  definePointModel({
    ...about,
    params: z.strictObject({ ...params.shape, edge }),
    expectedCount(given, window) {
      if (given.edge === "torus" && window.shape.kind !== "box") {
        throw new InputError(
          `Only a rectangle can be a torus, and the window is a ${window.shape.kind}.`,
          "model.edge",
        );
      }
      const parts = components(given), largest = Math.max(...parts.map(({ nu }) => nu));
      if (largest > MAX_CLUSTER_SIZE) {
        throw new InputError(
          `A cluster would have ${formatNumber(largest)} points; the limit is ${formatNumber(MAX_CLUSTER_SIZE)}.`,
          "model",
        );
      }
      return totalIntensity(parts) * window.volume;
    },
    sampler(given, window) {
      const parts = components(given);
      return (random) => sampleClusters(parts, window, given.edge === "torus", random);
    },
    samplerOnTrend(given, window, trend) {
      const parts = components(given);
      return (random) => sampleClusters(parts, window, given.edge === "torus", random, trend);
    },
  })
);
