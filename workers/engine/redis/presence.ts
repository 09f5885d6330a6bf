import type { Redis } from "ioredis";
import { plural } from "../../../core/text/format.ts";
import { BUILD } from "../build.ts";
import { PREFIX } from "./protocol.ts";

/** How long a process counts as present after it last said so. */
const PRESENT_SECONDS = 5;

/** Every version must be able to read this, and the key: it is how they tell each other apart. */
export interface Member {
  role: "server" | "worker";
  id: string;
  build: string;
  threads: number;
}

export const MEMBERS = `${PREFIX}:members`;

export function newMember(role: Member["role"], threads = 0): Member {
  return { role, id: crypto.randomUUID(), build: BUILD, threads };
}

/** Says that this process is here, and returns all that are. The clock is Redis's, as the hosts' may disagree. */
export async function meet(redis: Redis, self: Member): Promise<Member[]> {
  const now = Number((await redis.time())[0]);
  const [, , members] = await Promise.all([
    redis.zadd(MEMBERS, now + PRESENT_SECONDS, JSON.stringify(self)),
    redis.zremrangebyscore(MEMBERS, "-inf", now - 1),
    redis.zrange(MEMBERS, 0, -1),
  ]);
  return members.map((text) => JSON.parse(text));
}

export async function leave(redis: Redis, self: Member): Promise<void> {
  await redis.zrem(MEMBERS, JSON.stringify(self));
}

/** For the server's log: the workers that have come and gone between two meetings. */
export function describeChanges(before: Member[], now: Member[]): string[] {
  const workersOnlyIn = (these: Member[], those: Member[]) =>
    these.filter(({ role, id }) => role === "worker" && !those.some((other) => other.id === id));
  return [
    ...workersOnlyIn(now, before).map(({ build, threads }) =>
      build === BUILD
        ? `A worker with ${plural(threads, "thread")} has joined.`
        : `A worker of Stipple ${build} gets no work, as this server is Stipple ${BUILD}.`
    ),
    ...workersOnlyIn(before, now).filter(({ build }) => build === BUILD)
      .map(({ threads }) => `A worker with ${plural(threads, "thread")} has gone.`),
  ];
}
