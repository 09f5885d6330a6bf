import type { PointModel } from "../simulation/model.ts";

export const clusterModels: PointModel[] = [];
