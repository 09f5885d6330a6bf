#!/usr/bin/env node
// The command that `npm install -g` provides. Node runs it, and it starts the Deno that npm installed beside it.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** @param {string} name */
function packageFile(name) {
  return fileURLToPath(new URL(`../${name}`, import.meta.url));
}

/** @param {Error} error */
function giveUp(error) {
  console.error(
    `Stipple could not start Deno: ${error.message.split("\n")[0]}\n` +
      "Install Stipple again without --omit=optional. Deno runs on x64 and arm64: macOS, Windows, or Linux with glibc.",
  );
  process.exit(1);
}

/** This works even where npm was told to run no install scripts. */
function findDeno() {
  try {
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch (error) {
    giveUp(error);
  }
}

// Deno fetches the libraries at the first start. Someone at a terminal should see why they wait; a log need not.
const quiet = process.stderr.isTTY ? [] : ["--quiet"];
const args = ["run", "--allow-all", ...quiet, "--config", packageFile("deno.json"), packageFile("main.ts")];
const deno = spawn(findDeno(), [...args, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", STIPPLE_LAUNCHER: String(process.pid) },
});
// On Windows `kill` gives no time to shut down, and the console tells Deno of Ctrl-C anyway.
for (const signal of SIGNALS) process.on(signal, () => process.platform === "win32" || deno.kill(signal));
deno.on("error", giveUp);
deno.on("exit", (code, signal) => {
  process.exitCode = code ?? 1;
  if (!signal) return;
  // Ending by the same signal tells a shell script that it, too, was interrupted.
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
