import assert from "node:assert/strict";
import { it, mock } from "node:test";
import { BatchKeeper } from "../../workers/engine/batch-keeper.ts";
import { batchStoreOf } from "../../workers/queue/batch-store.ts";

it("counts the disk as busy for other jobs alone while a job's batches are written", async () => {
  const options = { store: { write: () => new Promise(() => {}) } };
  const [saving, other] = ["a", "b"].map((id) => batchStoreOf(options, id, () => {}));
  assert.equal(other.isBusy(), false);
  saving.save("stage", { start: 0, count: 1, outputs: new Uint8Array(1) });
  await Promise.resolve();
  assert.deepEqual([saving.isBusy(), other.isBusy()], [false, true]);
});

it("saves slow work on a busy disk, and passes over bulky work that is quick to repeat", () => {
  mock.timers.enable({ apis: ["setTimeout"] });
  try {
    const savedWhen = (isBusy) => {
      const saved = [],
        keeper = new BatchKeeper({ isBusy: () => isBusy, save: (stage) => saved.push(stage.split("/").pop()) });
      keeper.add("bulky", { start: 0, count: 1, milliseconds: 50, outputs: new Uint8Array(1e6) });
      keeper.add("slow", { start: 0, count: 1, milliseconds: 500, outputs: new Uint8Array(1e6) });
      mock.timers.tick(500);
      return saved;
    };
    assert.deepEqual([savedWhen(false), savedWhen(true)], [["bulky", "slow"], ["slow"]]);
  } finally {
    mock.timers.reset();
  }
});
