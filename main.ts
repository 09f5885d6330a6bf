import { main } from "./cli/main.ts";

// A worker that was given up may still be computing, and must not keep the process alive.
Deno.exit(await main(Deno.args));
