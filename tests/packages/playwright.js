import { loadPackage } from "./load.js";

export const { chromium } = loadPackage("playwright-core");
export const { AxeBuilder } = loadPackage("@axe-core/playwright");
