const LOOK_EVERY_MILLISECONDS = 250;

/**
 * The installed command is a Node process, which cannot pass on a `kill -9`. A server that outlived it would keep its
 * port and its data folder, so this process stops when it finds itself an orphan.
 */
export function followLauncher(): void {
  const launcher = Deno.env.get("STIPPLE_LAUNCHER");
  if (launcher === undefined) return;
  const timer = setInterval(() => {
    if (Deno.ppid === Number(launcher)) return;
    clearInterval(timer);
    Deno.kill(Deno.pid, "SIGTERM");
  }, LOOK_EVERY_MILLISECONDS);
}
