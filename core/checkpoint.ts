/** Thrown out of a computation that was asked to stop. Code that catches errors must let it through. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

let flag: Int32Array | undefined;

/** Makes this thread's checkpoints watch a shared flag, which another thread raises by storing anything but zero. */
export function watchForInterrupt(shared: Int32Array | undefined): void {
  flag = shared;
}

/** Terminating a worker does not stop a running loop, so any loop that can run for 0.1 s calls this as it goes. */
export function checkpoint(): void {
  if (flag && Atomics.load(flag, 0) !== 0) throw new Interrupted("The computation was stopped.");
}
