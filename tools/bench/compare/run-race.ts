import type { AnalysisRequest } from "../../../core/run.ts";
import { formatNumber } from "../../../core/text/format.ts";
import { quantile, sum } from "../../../core/numeric/summaries.ts";
import type { Result } from "../../../core/results/result.ts";
import type { Engine } from "../../../workers/engine/engine.ts";
import type { Peer, PeerRun } from "./peer.ts";
import type { Race } from "./races.ts";
import { showRatio, showTime, timed, timeJob } from "./timing.ts";

export interface Engines {
  all: Engine;
  one: Engine;
}

const ROUNDS = 5;

/** A peer that has used this long sits out the remaining rounds. */
const PEER_SECONDS = 60;

/** Runs a job until its code is compiled, as it is in a server that has been at work. */
async function warmUp(engine: Engine, request: AnalysisRequest): Promise<Result> {
  for (let spent = 0;;) {
    const { seconds, value } = await timeJob(engine, request);
    if ((spent += seconds) >= 1) return value;
  }
}

/** Alternates the peer with Stipple, and gives the medians as a row. Throws where the answers disagree. */
export async function runRace(race: Race, engines: Engines, peer?: Peer): Promise<Record<string, string>> {
  const { request, ownPeer, check } = race.setUp();
  const runPeer = async (result: Result): Promise<PeerRun | undefined> => {
    if (!ownPeer) return peer?.run(race.name, request.data);
    const { seconds, value } = await timed(() => ownPeer(result));
    return { seconds, answer: value };
  };
  const result = await warmUp(engines.all, request), alone = await warmUp(engines.one, request);
  if (JSON.stringify(result) !== JSON.stringify(alone)) throw new Error(`${race.job}: the workers change the result.`);

  const times = { peer: [] as number[], all: [] as number[], one: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    const run = sum(times.peer) < PEER_SECONDS ? await runPeer(result) : undefined;
    if (run) times.peer.push(run.seconds);
    for (const { what, gap, allowed } of run && round === 0 ? check(result, run.answer) : []) {
      const finding = `${race.job}: ${what} differs by ${formatNumber(gap, 2)}, of ${formatNumber(allowed, 2)} allowed`;
      if (!(gap <= allowed)) throw new Error(finding);
      console.error(finding);
    }
    for (const pool of ["all", "one"] as const) times[pool].push((await timeJob(engines[pool], request)).seconds);
  }

  const [theirs, all, one] = Object.values(times).map((seconds) => quantile(seconds, 0.5));
  const raced = times.peer.length > 0, beside = (ours: number) => raced ? ` (${showRatio(theirs / ours)})` : "";
  return {
    Job: race.job,
    Peer: raced ? `${race.peer}: ${showTime(theirs)}` : "–",
    "All cores": showTime(all) + beside(all),
    "One worker": showTime(one) + beside(one),
    Target: showRatio(race.target),
  };
}
