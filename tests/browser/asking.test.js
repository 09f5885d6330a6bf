import { describe } from "node:test";
import { skip } from "./chromium.js";
import { playScenes } from "./play-scenes.js";
import { firstRun } from "./scenes/first-run.js";
import { forms } from "./scenes/forms.js";
import { questions } from "./scenes/questions.js";

describe("the dashboard: asking a question", { skip }, () => playScenes({ ...firstRun, ...questions, ...forms }));
