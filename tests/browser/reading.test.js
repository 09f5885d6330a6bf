import { describeScenes } from "./describe-scenes.js";
import { results } from "./scenes/results.js";

describeScenes("reading results", results);
