// The pages that draw figures, which bring most of the dashboard's weight. They load when the first is opened.
export { ComparePage } from "./compare.ts";
export { DatasetPage } from "./dataset.ts";
export { ImportPage } from "./import.ts";
export { JobPage } from "./job.ts";
export { RunPage } from "./run.ts";
