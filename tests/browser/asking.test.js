import { describeScenes } from "./describe-scenes.js";
import { firstRun } from "./scenes/first-run.js";
import { forms } from "./scenes/forms.js";
import { questions } from "./scenes/questions.js";

describeScenes("asking a question", { ...firstRun, ...questions, ...forms });
