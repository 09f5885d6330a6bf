import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fc } from "../packages/fast-check.js";
import { isoDate, parseDate } from "../../core/data/cells/dates.ts";
import { openData } from "../../core/data/open-data.ts";
import { textFile } from "../support/analysis.js";
import { assertNear, assertRefused, assertWarns } from "../support/assertions.js";
import { assertAsks, readEvents } from "../support/import.js";

const JANUARY = { period: ["2020-01-01", "2020-02-01"] };

/** Each holds 20 January 2020 at 18:00 UTC, and 2 January at 06:00. */
const SAME_TIMES = {
  "ISO without a zone": "time\n2020-01-20T18:00:00\n2020-01-02 06:00",
  "ISO with offsets": "time\n2020-01-21T03:00:00+0900\n2020-01-02T00:30:00.000-05:30",
  "compact ISO": "time\n20200120T180000Z\n20200102T060000Z",
  "dates and times without a header": "2020-01-20 18:00:00\n2020-01-02 06:00:00",
  "day first": "date\n20.01.2020 18:00\n02.01.2020 06:00",
  "month first": "date\n1/20/2020 6:00 PM\n1/2/2020 6:00 AM",
  "month names": 'when\n20-Jan-2020 18:00:00\n"January 2, 2020 06:00"',
  "Japanese dates": "日時\n2020年1月20日 18:00\n2020/1/2 6:00",
  "a date and a time": "Time,mag,Date\n18:00:00,4,2020-01-20\n6:00:00,5,2020-01-02",
  "a date and a time between spaces": "date time mag\n2020-01-20 18:00:00 4\n2020-01-02 06:00:00 5",
  "a date and an hour": "date,hour\n2020-01-20,18\n2020-01-02,6",
  "year to second": "yr;mo;dy;hr;mn;sec\n2020;1;20;17;59;60,0\n2020;1;2;6;0;0,0",
  "year to day, and a time": "Year,Month,Day,Time\n2020,1,20,18:00\n2020,1,2,06:00",
  "a time beside the time of an update":
    "updated,time\n2021-01-01T00:00Z,2020-01-20T18:00Z\n2021-01-02T00:00Z,2020-01-02T06:00Z",
  "GBIF's date beside its parts": "eventDate,day,month,year\n2020-01-20T18:00,20,1,2020\n2020-01-02T06:00,2,1,2020",
  "a day of the year": "year,doy,hour\n2020,20,18\n2020,2,6",
  "epoch seconds": "time\n1579543200\n1577944800",
  "epoch milliseconds": "timestamp\n1579543200000\n1577944800000",
  "spreadsheet days": "date\n43850.75\n43832.25",
  "YYYYMMDD and a time": "date,time\n20200120,18:00\n20200102,06:00",
};

describe("times", () => {
  for (const [name, text] of Object.entries(SAME_TIMES)) {
    it(`reads ${name}`, async () => {
      const { times, period, unit, origin } = await readEvents(text, JANUARY);
      assert.deepEqual([times, period, unit, origin], [[1.25, 19.75], [0, 31], "days", "2020-01-01T00:00:00Z"]);
    });
  }

  it("agrees with Date on any ISO date", () => {
    const dates = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
    return fc.assert(fc.property(dates, (date) => parseDate(isoDate(date.getTime())) === date.getTime()), {
      seed: 1,
      numRuns: 500,
    });
  });

  it("counts dates in the unit asked for, and leaves numbers as they are", async () => {
    assert.deepEqual((await readEvents(SAME_TIMES["day first"], { ...JANUARY, timeUnit: "hours" })).times, [30, 474]);
    const { times, period, unit } = await readEvents("spike time (ms)\n300\n100.5\n", { period: [50, 400] });
    assert.deepEqual([times, period, unit], [[100.5, 300], [50, 400], "milliseconds"]);
  });

  it("asks whether the day or the month is first, unless any row settles it", async () => {
    const text = "date,mag\n01/02/2020,5\n03/02/2020,5\n", period = ["2020-01-01", "2021-01-01"];
    await assertAsks(readEvents(text), /line 2.*day or the month/, "dateOrder");
    assert.deepEqual((await readEvents(text, { period, dateOrder: "month-first" })).times, [1, 61]);
    assert.deepEqual((await readEvents(`${text}13/02/2020,1`, { period, filter: [{ column: "mag", min: 2 }] })).times, [
      31,
      33,
    ]);
    await assertAsks(readEvents(`${text}13/02/2020,1\n02/14/2020,1`), /line 5.*not a day-first date/, "dateOrder");
  });

  it("refuses a date that does not exist, or a zone that it does not know", async () => {
    for (const bad of ["2021-02-29", "2020-01-01T25:00", "2020-01-01 10:00 CST", "soon"]) {
      await assertRefused(readEvents(`time\n2020-01-01\n${bad}\n2020-01-03\n`), /line 3, column "time".*not a date/);
    }
    await assertRefused(readEvents("year,month,day\n2020,1,1\n2020,13,1\n"), /line 3.*not a date/);
  });

  it("says when numbers were read as dates, and leaves them as numbers when told", async () => {
    const text = SAME_TIMES["epoch seconds"];
    assertWarns(await readEvents(text), /seconds since 1970, starting at 2020-01-02T06:00:00Z/);
    for (const options of [{ timeFormat: "number" }, { period: [1.5e9, 1.6e9] }]) {
      assert.deepEqual((await readEvents(text, options)).times, [1577944800, 1579543200]);
    }
    assert.deepEqual(
      (await readEvents("time\n-86400000\n-172800000", { period: ["1964-07-01", "1968-01-01"] })).times,
      [10, 1010],
    );
  });

  it("says that a zone in the header is not applied", async () => {
    assertWarns(await readEvents("time (JST)\n2020-01-01 09:00\n2020-01-02 09:00"), /read as UTC/);
  });

  it("asks where two columns could be the time", async () => {
    await assertAsks(readEvents("left_time,right_time\n1,2\n3,4"), /"left_time" or in "right_time"/, "columns.time");
    await assertAsks(readEvents("date,time\n2020-01-01,1830\n2020-01-02,600"), /could be in/, "columns.time");
  });

  it("completes a column named alone, but not one named in a list", async () => {
    const text = SAME_TIMES["a date and a time"];
    assert.deepEqual((await readEvents(text, { ...JANUARY, columns: { time: "Time" } })).times, [1.25, 19.75]);
    assert.deepEqual((await readEvents(text, { ...JANUARY, columns: { time: ["Date"] } })).times, [1, 19]);
  });
});

describe("the period", () => {
  it("is estimated a little wider than the times, with a warning", async () => {
    const read = await readEvents("time\n10\n30\n20\n");
    assert.deepEqual([read.period, read.periodEstimated], [[9, 31], true]);
    assertWarns(read, /period was estimated.*9 to 31/);
    await assertAsks(readEvents("time\n5\n5\n"), /cannot be estimated/, "period");
  });

  it("must be of the times' own kind, and run forwards", async () => {
    await assertAsks(readEvents(SAME_TIMES["day first"], { period: [0, 31] }), /ISO dates/, "period");
    await assertAsks(readEvents("time\n1\n2", JANUARY), /times are numbers/, "timeFormat");
    assert.deepEqual((await readEvents("time\n1\n2", { ...JANUARY, timeFormat: "number" })).times, [1, 2]);
    await assertAsks(readEvents("time\n1\n2", { period: [5, 0] }), /end after it starts/, "period");
    await assertAsks(readEvents("time\n1\n2", { period: [0, "May"] }), /two numbers, or two ISO dates/, "period");
  });

  it("refuses or drops what lies outside, and keeps its ends", async () => {
    const text = "time\n0\n12\n10\n";
    await assertAsks(readEvents(text, { period: [0, 10] }), /1 of 3 events lies outside.*12 on line 3/, "outside");
    const read = await readEvents(text, { period: [0, 10], outside: "drop" });
    assert.deepEqual(read.times, [0, 10]);
    assertWarns(read, /Left out 1 event outside/);
  });

  it("keeps, drops or jitters ties, and counts them", async () => {
    const read = (duplicates) => readEvents("time\n0\n0\n1\n20\n20\n", { period: [0, 20], duplicates });
    assertWarns(await read(), /Kept 2 duplicate times/);
    assert.deepEqual((await read("drop")).times, [0, 1, 20]);
    const { times } = await read("jitter");
    assertNear(times, [0, 0, 1, 20, 20], { abs: 0.5 });
    assert.deepEqual([new Set(times).size, times[0], times[4]], [5, 0, 20]);
  });
});

describe("inputs", () => {
  const CATALOGUE = "time,mag\n2020-01-03,3\n2020-01-02,6\n2020-01-05,2\n2020-01-09,5\n";
  const timesOf = ({ inputs }) => inputs.map(({ times }) => [...times]);

  it("share the main clock, but not its filter or columns", async () => {
    const options = { ...JANUARY, timeUnit: "hours", columns: { time: "time" }, filter: [{ column: "mag", max: 4 }] };
    const read = await readEvents(CATALOGUE, options, [CATALOGUE, "date\n2020-01-01T12:00"]);
    assert.deepEqual([read.times, timesOf(read)], [[48, 96], [[24, 48, 96, 192], [12]]]);
  });

  it("take inputOptions over their saved options", async () => {
    const input = { ...textFile(CATALOGUE), options: { filter: [{ column: "mag", max: 2 }] } };
    const inputOptions = [{ filter: [{ column: "mag", min: 5 }] }];
    assert.deepEqual(timesOf(await readEvents(CATALOGUE, { ...JANUARY, inputOptions }, [input, input])), [[1, 8], [4]]);
    await assertAsks(readEvents(CATALOGUE, { inputOptions }), /1 entry, but the job has 0 inputs/, "inputOptions");
  });

  it("lose what lies outside the period, with a warning that names them", async () => {
    const read = await readEvents("time\n1\n2", { period: [0, 5] }, ["time\n-1\n3\n9"]);
    assert.deepEqual(timesOf(read), [[3]]);
    assertWarns(read, /Input 1 \("data.csv"\): Left out 2 events outside the period/);
  });

  it("keep each value with its time, and come in the main file's unit", async () => {
    const { inputs: [{ times, values }] } = await readEvents("time (s)\n1\n2", { period: [0, 5] }, [
      "Value,time (ms)\n7,3000\n8,1000",
    ]);
    assert.deepEqual([[...times], [...values]], [[1, 3], [8, 7]]);
  });

  it("point at their own option when at fault", async () => {
    await assertAsks(
      readEvents(CATALOGUE, {}, ["date\n01/02/2020"]),
      /^Input 1.*day or the month/,
      "inputOptions.0.dateOrder",
    );
    await assertAsks(
      readEvents("time\n1\n2", {}, ["time,value\n1,5\n1,6"]),
      /one value at each time/,
      "inputOptions.0.duplicates",
    );
    await assertAsks(readEvents("time\n1\n2", {}, [""]), /^Input 1.*empty/, "inputs");
  });

  it("are said to be silent where they were not observed", async () => {
    const input = { ...textFile("time\n1\n2"), options: { period: [0, 3] } };
    assertWarns(await readEvents("time\n1\n2", { period: [0, 5] }, [input]), /only part of the period/);
  });

  it("can be read without a main file", async () => {
    const data = await openData({ inputs: [textFile("time\n4\n2")] }, {}, 1);
    assert.deepEqual([...data.inputs([0, 5])[0].times], [2, 4]);
  });
});
