// Loading this module adds the analysis "probe", which does to the engine whatever its parameters ask.
import { z } from "zod";
import { analyses } from "../../core/registry.ts";
import { InputError } from "../../core/errors.ts";
import { checkpoint } from "../../core/checkpoint.ts";
import { defineTask } from "../../core/tasks/task.ts";

const nobodyCalls = new Int32Array(new SharedArrayBuffer(4));

/** Holds the thread as a computation would, but costs no processor time. */
function stayBusy(milliseconds, poll = checkpoint) {
  const end = performance.now() + milliseconds;
  for (let left = milliseconds; left > 0; left = end - performance.now()) {
    poll();
    Atomics.wait(nobodyCalls, 0, 0, Math.min(left, 10));
  }
}

const faults = {
  error() {
    throw new TypeError("The probe broke.");
  },
  input() {
    throw new InputError("The probe is refused.", "fault");
  },
  heap() {
    const hoard = [];
    while (true) hoard.push(new Array(100_000).fill(0.5));
  },
  endless: () => stayBusy(Infinity),
  deaf: () => stayBusy(20_000, () => {}),
};

const draw = defineTask("probe", ({ params, ballast, carried, round }) => {
  if (params.faultIn === "prepare") faults[params.fault]();
  const preparation = crypto.randomUUID();
  return (random, index) => {
    if (params.faultIn === "task" && index === params.faultAt) faults[params.fault]();
    stayBusy(params.taskMilliseconds);
    const value = random.normal() + carried / (round + 2) + (ballast[index % ballast.length] ?? 0);
    return {
      value,
      awkward: Float64Array.of(NaN, -0, -Infinity),
      preparation,
      padding: new Uint8Array(params.outputBytes),
    };
  };
});

function preview(finished, { previewMilliseconds, faultIn, fault }) {
  if (faultIn === "preview") faults[fault]();
  stayBusy(previewMilliseconds);
  return { tables: { finished: { title: "So far", columns: { count: [finished.length] } } }, plots: [] };
}

async function run(_, params, context) {
  const ballast = Float64Array.from({ length: params.ballast }, (_, i) => Math.sqrt(i));
  const values = [], preparations = new Set();
  let intact = true;
  if (params.faultIn === "start") faults[params.fault]();
  for (let round = 0; round < params.stages; round++) {
    const input = { params, ballast, carried: values.at(-1) ?? 0, round };
    const options = { stage: `Round ${round + 1}`, preview: (finished) => preview(finished, params) };
    for (const { value, awkward, preparation } of await context.map(draw, input, params.tasks, options)) {
      values.push(value);
      preparations.add(preparation);
      intact &&= [NaN, -0, -Infinity].every((number, i) => Object.is(awkward[i], number)) &&
        awkward.buffer.byteLength === 24;
    }
  }
  if (params.faultIn === "end") {
    context.progress({ stage: "Finishing" });
    faults[params.fault]();
  }
  return {
    headline: `Drew ${values.length} numbers.`,
    values: {
      intact: { title: "Intact", value: intact },
      preparations: { title: "Preparations", value: preparations.size },
    },
    tables: { draws: { title: "Draws", columns: { value: values } } },
  };
}

analyses.push({
  name: "probe",
  title: "Probe",
  description: "Exercises the engine.",
  needs: { data: "none" },
  params: z.object({
    tasks: z.int().default(20),
    stages: z.int().default(1),
    taskMilliseconds: z.number().default(0),
    previewMilliseconds: z.number().default(0),
    ballast: z.int().default(0),
    outputBytes: z.int().default(0),
    bytes: z.number().default(0),
    fault: z.enum(Object.keys(faults)).optional(),
    faultIn: z.enum(["start", "prepare", "task", "preview", "end"]).optional(),
    checkMilliseconds: z.number().default(0),
    faultAt: z.int().default(0),
  }),
  prepare: (_, { checkMilliseconds }) => stayBusy(checkMilliseconds),
  cost: (_, { bytes }) => ({ bytes, bytesPerWorker: 0, simulations: 0, reduce: "fewer tasks" }),
  run,
});
