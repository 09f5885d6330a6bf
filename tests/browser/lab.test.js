import { describeScenes } from "./describe-scenes.js";
import { accounts } from "./scenes/accounts.js";
import { liveJobs } from "./scenes/live-jobs.js";

describeScenes("the lab's jobs and people", { ...liveJobs, ...accounts });
