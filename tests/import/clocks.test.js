import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inspectSource } from "../../core/data/inspect.ts";
import { splitTrials } from "../../core/data/time/observed.ts";
import { readPeriod } from "../../core/data/time/read-period.ts";
import { Random } from "../../core/numeric/random.ts";
import { dataFile } from "../support/analysis.js";
import { assertNear, assertWarns } from "../support/assertions.js";
import { assertAsks, readEvents, sourceOf } from "../support/import.js";

const times = (...values) => ["time", ...values].join("\n");
const periodOf = (text) => readPeriod(sourceOf(text).bytes);

describe("a period with gaps", () => {
  it("sorts its intervals, joins those that touch, and counts dates from the first", async () => {
    const { period, intervals } = await readEvents(times(1, 9), { period: [[8, 10], [0, 2], [2, 3]] });
    assert.deepEqual([period, intervals], [[0, 10], [[0, 3], [8, 10]]]);
    const dated = await readEvents(times("2020-01-06"), {
      period: [["2020-01-01", "2020-01-02"], ["2020-01-05", "2020-01-07"]],
    });
    assert.deepEqual([dated.times, dated.intervals], [[5], [[0, 1], [4, 6]]]);
  });

  it("refuses intervals that overlap or run backwards, and an event in a gap", async () => {
    await assertAsks(readEvents(times(1), { period: [[0, 5], [4, 8]] }), /Interval 2 .* overlaps interval 1/, "period");
    await assertAsks(readEvents(times(1), { period: [[0, 5], [9, 8]] }), /Interval 2 .* must end after/, "period");
    const period = [[0, 2], [8, 10]];
    await assertAsks(readEvents(times(1, 5, 9), { period }), /5 on line 3, in a gap/, "outside");
    assert.deepEqual((await readEvents(times(1, 5, 9), { period, outside: "drop" })).times, [1, 9]);
  });

  it("is read from a table of starts and ends, whose faults have their lines", async () => {
    assert.deepEqual(await periodOf("camera,end,start\n7,5,0\n7,9,6"), [[0, 5], [6, 9]]);
    assert.deepEqual(await periodOf("on,off\n2020-01-01 06:00,2020-01-02 06:00"), [[
      "2020-01-01T06:00:00",
      "2020-01-02T06:00:00",
    ]]);
    await assertAsks(
      periodOf("start,end\n0,5\n4,8"),
      /interval on line 3 .* overlaps the interval on line 2/,
      "period",
    );
    await assertAsks(periodOf("start,end\n0,5\n7,"), /line 3.*is no time/, "period");
    await assertAsks(periodOf("a,b,c\n0,5,7"), /named start and one named end/, "period");
  });

  it("is proposed where the silences leap to the eye, and holds every event", async () => {
    const random = new Random(1), all = Array.from({ length: 900 }, () => 1000 * random.uniform());
    assert.equal((await inspectSource(sourceOf(times(...all)))).events.proposedPeriod, undefined);
    const file = times(...all.filter((time) => time < 300 || time > 450)),
      period = (await inspectSource(sourceOf(file))).events.proposedPeriod;
    assertNear((await readEvents(file, { period })).intervals.flat(), [0, 300, 450, 1000], { abs: 6 });
  });

  it("fits only where an input was observed too, and lets it act through the main series' gaps", async () => {
    const events = await readEvents(times(1, 9), { period: [[0, 4], [6, 10]], inputOptions: [{ period: [2, 8] }] }, [
      times(1, 3, 5, 9),
    ]);
    assert.deepEqual([events.intervals, [...events.inputs[0].times], events.times], [[[2, 4], [6, 8]], [3, 5], [1, 9]]);
    assertWarns(events, /Input 1.*Left out 2 events outside its own period/);
    assertWarns(events, /other 50% was left out of the fit/);
    await assertAsks(
      readEvents(times(1), { period: [[0, 4], [6, 10]], inputOptions: [{ period: [4, 6] }] }, [times(5)]),
      /never observed at the same time/,
      "period",
    );
  });
});

describe("an estimated period", () => {
  it("holds every event of series whose spans nearly agree, whichever is the main one", async () => {
    const [large, small] = ["large", "small"].map((size) => dataFile(`matsushiro-${size}.csv`));
    const [one, other] = [await readEvents(small, {}, [large]), await readEvents(large, {}, [small])];
    assert.deepEqual([one.period, one.inputs[0].times.length, other.inputs[0].times.length], [other.period, 49, 273]);
  });

  it("is stretched a little for a sparse input, but not by one that ran far longer", async () => {
    assert.equal((await readEvents(times(10, 12, 15, 20), {}, [times(8, 11)])).inputs[0].times.length, 2);
    assert.ok((await readEvents(times(10, 12, 15, 20), {}, [times(0, 11, 14, 100)])).period[1] < 21);
  });
});

describe("trials", () => {
  const options = { period: [0, 1], columns: { trial: "trial" } };
  const trials = (numbers, each) =>
    [
      "trial,time",
      ...numbers.flatMap((trial) => Array.from({ length: each }, (_, i) => `${trial},${(each - i) / (each + 1)}`)),
    ].join("\n");

  it("sort their events, are no ties of each other, and match an input's by name", async () => {
    const events = await readEvents("trial,time\n10,0.5\n2,0.7\n2,0.5", options, ["time,trial\n0.1,10.0\n0.2,3"]);
    assert.deepEqual([events.trialNames, events.times, [...events.output.trials]], [["2", "3", "10"], [0.5, 0.7, 0.5], [
      0,
      0,
      2,
    ]]);
    assert.deepEqual(splitTrials(events).map(({ output, inputs }) => [[...output.lines], [...inputs[0].times]]), [
      [[4, 3], []],
      [[], [0.2]],
      [[2], [0.1]],
    ]);
    assert.doesNotMatch(events.warnings.join(), /duplicate/);
  });

  it("warn where the numbering skips, and count silent ones when told how many there were", async () => {
    assertWarns(await readEvents(trials([1, 2, 4], 2), options), /skip "3"/);
    const { trialNames, warnings } = await readEvents(trials([1, 2, 4], 2), { ...options, trialCount: 5 });
    assert.deepEqual([trialNames.slice(0, 4), trialNames.length, warnings], [["1", "2", "3", "4"], 5, []]);
    await assertAsks(readEvents(trials([1, 2, 4], 2), { ...options, trialCount: 2 }), /belong to 3/, "trialCount");
  });

  it("refuse inputs that do not share them, and times that never start again", async () => {
    const main = trials([1, 2, 3, 4], 30);
    await assertAsks(readEvents(main, options, [trials([5, 6], 2)]), /do not share their trials/, "columns.trial");
    await assertAsks(
      readEvents(main, options, [trials([1, 2], 30)]),
      /Input 1.* no row in 2 trials of 4: "3" and "4"/,
      "trialCount",
    );
    await assertAsks(
      readEvents(main, options, [times(0.5)]),
      /has trials, and it has none/,
      "inputOptions.0.columns.trial",
    );
    const running = ["trial,time", ...Array.from({ length: 20 }, (_, i) => `${i >> 2},${i}`)].join("\n");
    await assertAsks(
      readEvents(running, { columns: options.columns }),
      /run on from one trial to the next/,
      "columns.trial",
    );
  });
});

describe("time zones", () => {
  const hoursOf = async (file, day, more, inputs) => {
    const period = [`${day}T00:00:00Z`, `${day}T23:00:00Z`];
    return await readEvents(file, { period, timeUnit: "hours", timeZone: "America/New_York", ...more }, inputs);
  };

  it("apply to times that name none, on both sides of a change, and to the period and the filter", async () => {
    const file = times("2024-03-10 01:30", "2024-03-10 03:30", "2024-03-10T12:00:00Z");
    assert.deepEqual((await hoursOf(file, "2024-03-10")).times, [6.5, 7.5, 12]);
    const local = await hoursOf(file, "", {
      period: ["2024-03-10", "2024-03-11"],
      filter: [{ column: "time", max: "2024-03-10 08:30" }],
    });
    assert.deepEqual([local.origin, local.period, local.times], ["2024-03-10T05:00:00Z", [0, 23], [1.5, 2.5, 7]]);
    assert.deepEqual((await hoursOf(times(1710072000), "2024-03-10", { timeFormat: "unix-seconds" })).times, [12]);
  });

  it("follow a log through a repeated hour, forwards or backwards, and say what was done with a skipped one", async () => {
    const log = ["00:30", "01:15", "01:45", "01:30", "02:30"].map((clock) => `2024-11-03 ${clock}`);
    const events = await hoursOf(times(...log), "2024-11-03");
    assert.deepEqual(events.times, [4.5, 5.25, 5.75, 6.5, 7.5]);
    assertWarns(events, /repeated holds 3 times, the first on line 3/);
    assert.deepEqual((await hoursOf(times(...log.toReversed()), "2024-11-03")).times, events.times);
    const skipped = await hoursOf(times("2024-03-10 02:30"), "2024-03-10");
    assert.deepEqual(skipped.times, [7.5]);
    assertWarns(skipped, /skipped holds 1 time/);
  });

  it("pass to an input that has none, and draw a warning where only one file has one", async () => {
    const local = times("2024-06-01 08:00"),
      utc = times("2024-06-01T12:00:00Z"),
      both = await hoursOf(local, "2024-06-01", {}, [local, utc]);
    assert.deepEqual([both.times, ...both.inputs.map(({ times }) => [...times])], [[12], [12], [12]]);
    for (const [main, input] of [[local, utc], [utc, local]]) {
      assertWarns(
        await hoursOf(main, "2024-06-01", { timeZone: undefined }, [input]),
        /have a time zone, but .* have none/,
      );
    }
  });

  it("refuse an unknown one, and suggest its name", async () => {
    await assertAsks(readEvents(times(1, 2), { timeZone: "new york" }), /not known.*America\/New_York/, "timeZone");
  });
});
