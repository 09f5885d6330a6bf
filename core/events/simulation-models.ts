import type { EventModel } from "../simulation/model.ts";

export const eventModels: EventModel[] = [];
