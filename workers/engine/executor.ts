import type { Batch, Range } from "./messages.ts";
import type { PackedStage } from "./serialise.ts";

/** A stage whose tasks are being handed out. */
export interface OpenStage {
  /** Unique among all the stages that an executor will ever see. */
  id: string;
  packed: PackedStage;
  /** Aborts when the stage is over, however it ended: its batches stop, and its input can be forgotten. */
  signal: AbortSignal;
  /** The same for its job. */
  job: { id: string; signal: AbortSignal };
}

/** Where batches are computed: on this machine's threads, or behind Redis. */
export interface Executor {
  /** The threads that it has now. */
  readonly workers: number;
  /** How many batches it should be given at once. */
  readonly slots: number;
  /** Set by the scheduler, and called when there are more slots than before. */
  onMoreSlots?: () => void;
  /** Why no batch is being computed, where the executor is the cause: "no worker is connected". */
  readonly hindrance?: string;
  /** Called when that changes. */
  onHindrance?: () => void;
  /** Resolves once it is ready, and knows its workers. */
  warm(): Promise<void>;
  /** Computes the first tasks of the range: at least one, and as many as fit in a slice of time. */
  compute(stage: OpenStage, range: Range): Promise<Batch>;
  close(): void | Promise<void>;
}
