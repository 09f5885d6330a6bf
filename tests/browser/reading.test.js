import { describe } from "node:test";
import { skip } from "./chromium.js";
import { playScenes } from "./play-scenes.js";
import { reading } from "./scenes/reading.js";
import { results } from "./scenes/results.js";

describe("the dashboard: reading results", { skip }, () => playScenes({ ...reading, ...results }));
