import process from "node:process";

/** The most memory that this process has held. On Linux `maxRSS` would include the parent's, from before the exec. */
export function peakMegabytes(): number {
  const status = Deno.build.os === "linux" ? Deno.readTextFileSync("/proc/self/status") : "";
  return Number(status.match(/VmHWM:\s*(\d+)/)?.[1] ?? process.resourceUsage().maxRSS) * 1024 / 1e6;
}
