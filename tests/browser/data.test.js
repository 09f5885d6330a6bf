import { describe } from "node:test";
import { skip } from "./chromium.js";
import { playScenes } from "./play-scenes.js";
import { collecting } from "./scenes/collecting.js";
import { correcting } from "./scenes/correcting.js";
import { groups } from "./scenes/groups.js";
import { importing } from "./scenes/importing.js";

describe(
  "the dashboard: files and groups",
  { skip },
  () => playScenes({ ...importing, ...correcting, ...collecting, ...groups }),
);
