// Loaded ahead of a program, to report the most memory that its process held.
import process from "node:process";

addEventListener("unload", () => console.error(`Peak kibibytes: ${process.resourceUsage().maxRSS}`));
