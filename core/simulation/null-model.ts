import type { PointSet } from "../geometry/point-set.ts";
import type { StudyWindow } from "../geometry/window.ts";
import type { Random } from "../numeric/random.ts";
import { Register } from "../register.ts";
import { type ModelSpec, pointSampler } from "./model.ts";
import { uniformModel } from "./uniform-models.ts";

export interface NullDraw extends PointSet {
  /** Where it holds only a part of the data, as after a shift that does not wrap around: how large a part. */
  share?: number;
}

/** How to draw patterns under a hypothesis. Its parameters are plain data: whatever it keeps of the observed pattern. */
export interface NullModel<Params> {
  name: string;
  /** What it draws, for legends and captions: "random patterns". */
  source: string;
  sampler(params: Params, window: StudyWindow): (random: Random) => NullDraw;
}

/** A null model's name beside its parameters, as it travels to a worker. */
export type NullSpec = { name: string; source: string };

const nullModels = new Register<NullModel<never>>("null model");

/** Registers a null model by name, and returns the function that specifies one. */
export function defineNullModel<Params extends object>(model: NullModel<Params>): (params: Params) => NullSpec {
  nullModels.add(model);
  return (params) => ({ ...params, name: model.name, source: model.source });
}

export function nullSampler(spec: NullSpec, window: StudyWindow): (random: Random) => NullDraw {
  return nullModels.find(spec.name).sampler(spec as never, window);
}

/** Complete spatial randomness. */
export const uniformNull = defineNullModel<{ count: number }>({
  name: "uniform",
  source: "random patterns",
  sampler: ({ count }, window) => uniformModel.sampler({ n: count }, window),
});

const MAX_DRAWS = 1000;

/** A model of few clusters sometimes draws under two points. The data could not be such a pattern, so it draws again. */
export const fittedNull = defineNullModel<{ model: ModelSpec }>({
  name: "fitted",
  source: "the fitted model",
  sampler({ model }, window) {
    const sample = pointSampler(model, window);
    return (random) => {
      for (let draws = 1;; draws++) {
        const points = sample(random);
        if (points.coordinates.length >= 2 * window.dimension || draws === MAX_DRAWS) return points;
      }
    };
  },
});
