// A thread that loads this module lowers its own priority, so that requests are answered promptly with every core busy.
import { getPriority, setPriority } from "node:os";

const STEPS = Number(new URL(import.meta.url).searchParams.get("steps")), LOWEST = 19;

// Elsewhere a priority belongs to the whole process.
if (Deno.build.os === "linux") {
  try {
    setPriority(Math.min(LOWEST, getPriority() + STEPS));
  } catch {
    // Without the permission it only computes at the usual priority.
  }
}
