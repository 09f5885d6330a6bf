import { describeScenes } from "./describe-scenes.js";
import { groups } from "./scenes/groups.js";
import { importing } from "./scenes/importing.js";

describeScenes("files and groups", { ...importing, ...groups });
