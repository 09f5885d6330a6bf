// Loaded ahead of a program, to report the most memory that its process held.
import { peakMegabytes } from "./peak-memory.ts";

addEventListener("unload", () => console.error(`Peak megabytes: ${peakMegabytes()}`));
