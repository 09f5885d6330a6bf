import { Random } from "../numeric/random.ts";
import { checkpoint } from "../checkpoint.ts";
import { Register } from "../register.ts";

/**
 * Numbered pieces of work that may run on any thread or host. Input and output are plain data (typed arrays and NaN
 * are fine; functions and class instances are not).
 */
export interface Task<Input, Output> {
  name: string;
  /**
   * Called once for each thread that takes part in a stage: the place to build tables and allocate buffers. An output
   * must depend on the input, the index and the random stream alone, and must not alias a buffer that is reused.
   */
  prepare(input: Input): (random: Random, index: number) => Output;
}

/** One call of `map`, in the form that travels to workers. */
export interface Stage {
  /** Unique within a job, and the same each time that the job is run. */
  key: string;
  task: string;
  input: unknown;
  seed: number;
  count: number;
}

const tasks = new Register<Task<unknown, unknown>>("task");

/** Declares a task. Call it at the top level of a module, so that every worker that loads the registry knows it. */
export function defineTask<Input, Output>(name: string, prepare: Task<Input, Output>["prepare"]): Task<Input, Output> {
  return tasks.add({ name, prepare });
}

/** Prepares a stage on this thread, and returns the function that computes its task number `index`. */
export function openStage(stage: Stage): (index: number) => unknown {
  const compute = tasks.find(stage.task).prepare(stage.input);
  return (index) => {
    checkpoint();
    return compute(new Random(stage.seed, stage.key, index), index);
  };
}
