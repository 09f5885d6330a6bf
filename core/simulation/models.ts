import { z } from "zod";
import { clusterModels } from "../methods/clusters/model/simulation-models.ts";
import { eventModels } from "../methods/events/model/simulation-models.ts";
import type { StudyWindow } from "../geometry/window.ts";
import type { Random } from "../numeric/random.ts";
import { potentialModels } from "../methods/potentials/model/simulation-models.ts";
import { MODEL_EXAMPLES } from "./examples.ts";
import { inhibitionModel } from "./inhibition-model.ts";
import { inhomogeneousModel } from "./inhomogeneous-model.ts";
import type { EventModel, ModelSpec, PointModel, Sample } from "./model.ts";
import { poissonModel, uniformModel } from "./uniform-models.ts";

type Model = PointModel | EventModel;

export const pointModels: PointModel[] = [
  uniformModel,
  poissonModel,
  inhomogeneousModel,
  inhibitionModel,
  ...clusterModels,
  ...potentialModels,
];

export const allModels: Model[] = [...pointModels, ...eventModels];

/** The schema of a parameter that holds any one of these models. */
export function modelChoice(models: Model[]): z.ZodType<ModelSpec> {
  const choices = models.map(({ name, title, description, kind, params }) =>
    params.safeExtend({ name: z.literal(name) })
      .meta({ title, description, kind, examples: [{ name, ...MODEL_EXAMPLES[name] }] })
  );
  const error = `expected a model whose name is one of ${models.map(({ name }) => name).join(", ")}`;
  return z.discriminatedUnion("name", choices as [typeof choices[0]], { error }) as z.ZodType as z.ZodType<ModelSpec>;
}

/** The model that a specification names, and its parameters with their defaults. */
export function findModel<Kind extends Model>(
  models: Kind[],
  { name, ...params }: ModelSpec,
): { model: Kind; params: Record<string, unknown> } {
  const model = models.find((candidate) => candidate.name === name);
  if (!model) throw new Error(`There is no model named "${name}".`);
  return { model, params: model.params.parse(params) };
}

export function pointSampler(spec: ModelSpec, window: StudyWindow): (random: Random) => Sample {
  const { model, params } = findModel(pointModels, spec);
  return model.sampler(params, window);
}
