import type { PointModel } from "../simulation/model.ts";

export const potentialModels: PointModel[] = [];
