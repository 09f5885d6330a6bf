import { z } from "zod";
import { clusterModels } from "../methods/clusters/model/simulation-models.ts";
import { eventModels } from "../methods/events/analyses/linear-models.ts";
import { etasSimulation } from "../methods/events/analyses/etas-simulation.ts";
import { potentialModels } from "../methods/potentials/model/simulation-models.ts";
import { inhibitionModel } from "../simulation/inhibition-model.ts";
import { inhomogeneousModel } from "../simulation/inhomogeneous-model.ts";
import type { Model, ModelSpec, PointModel } from "../simulation/model.ts";
import { poissonModel, uniformModel } from "../simulation/uniform-models.ts";
import { formatNumber } from "../text/format.ts";

export const pointModels: PointModel[] = [
  uniformModel,
  poissonModel,
  inhomogeneousModel,
  inhibitionModel,
  ...clusterModels,
  ...potentialModels,
];

export const allModels: Model[] = [...pointModels, ...eventModels, etasSimulation];

/** The schema of a parameter that holds any one of these models. */
export function modelChoice(models: Model[]): z.ZodType<ModelSpec> {
  const choices = models.map(({ name, title, description, kind, params, example }) =>
    params.safeExtend({ name: z.literal(name) })
      .meta({ title, description, kind, examples: [{ name, ...example }] })
  );
  const error = `expected a model whose name is one of ${models.map(({ name }) => name).join(", ")}`;
  return z.discriminatedUnion("name", choices as [typeof choices[0]], { error }) as z.ZodType as z.ZodType<ModelSpec>;
}

/** "Thomas (mu = 50, nu = 30, sigma = 0.03)": the plain parameters only. */
export function describeModel(title: string, params: Record<string, unknown>): string {
  const settings = Object.entries(params).flatMap(([name, value]) =>
    typeof value === "number"
      ? `${name} = ${formatNumber(value, 4)}`
      : typeof value === "string"
      ? `${name} = ${value}`
      : []
  );
  return settings.length > 0 ? `${title} (${settings.join(", ")})` : title;
}
