import { describe } from "node:test";
import { skip } from "./chromium.js";
import { playScenes } from "./play-scenes.js";
import { accounts } from "./scenes/accounts.js";
import { liveJobs } from "./scenes/live-jobs.js";

describe("the dashboard: the lab's jobs and people", { skip }, () => playScenes({ ...liveJobs, ...accounts }));
