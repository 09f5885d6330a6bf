import { loadPackage } from "./load.js";

export const fc = loadPackage("fast-check");
