import { describe } from "node:test";
import { skip } from "./chromium.js";
import { playScenes } from "./play-scenes.js";
import { keeping } from "./scenes/keeping.js";
import { otherTabs } from "./scenes/other-tabs.js";

describe("the dashboard: keeping and sharing", { skip }, () => playScenes({ ...keeping, ...otherTabs }));
