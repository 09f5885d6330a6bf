import { Random } from "../../../core/numeric/random.ts";
import type { AnalysisRequest } from "../../../core/run.ts";
import { bounded } from "../../bounds.ts";
import { dataFile, tableFile } from "../../validation/notebook.ts";
import { runCommand } from "../command-line.ts";
import { distancesTo, UNIT_SQUARE } from "../data.ts";
import { type BenchRow, costBeside, fasterThan, jobTime, rTime } from "../row.ts";

const LANSING_SIMULATIONS = 99, CELL_SIMULATIONS = 99;

const lansing: BenchRow = {
  job: `All 15 pairs of the Lansing types, ${LANSING_SIMULATIONS} shifts`,
  async measure() {
    const data = dataFile("lansing.csv"),
      params = { window: UNIT_SQUARE, simulations: LANSING_SIMULATIONS, explain: false };
    const { seconds, value } = await jobTime({ analysis: "compare-types", data, params });
    const theirs = await rTime(
      `trees <- read.csv(files[1]); trees <- suppressWarnings(ppp(trees$x, trees$y, marks = factor(trees$species)))`,
      `combn(levels(marks(trees)), 2, function(pair) {
        two <- subset(trees, marks %in% pair, drop = TRUE)
        max(envelope(two, Lcross, i = pair[1], j = pair[2], correction = "isotropic", nsim = ${LANSING_SIMULATIONS},
          rmax = ${Math.max(...value.tables.curves.r as number[])}, simulate = expression(rshift(two, which = pair[1])),
          verbose = FALSE)$obs)
      })`,
      data,
    );
    return fasterThan("spatstat `envelope(Lcross)`", theirs.seconds, seconds, 20);
  },
};

const cells: BenchRow = {
  job: `All pairs of ten types among 100,000 cells, ${CELL_SIMULATIONS} labellings`,
  async measure() {
    const random = new Random(1, "cells"), column = <Cell>(draw: () => Cell) => Array.from({ length: 1e5 }, draw);
    const place = () => column(() => random.uniform());
    const data = tableFile({ x: place(), y: place(), type: column(() => `type ${random.below(10)}`) });
    const shared = { window: UNIT_SQUARE, simulations: CELL_SIMULATIONS, explain: false };
    const request: AnalysisRequest = { analysis: "compare-types", data, params: { ...shared, null: "labelling" } };
    const { seconds, value } = await jobTime(request), r = distancesTo(Math.max(...value.tables.curves.r as number[]));
    const plain = await jobTime({ analysis: "classify", data, params: { ...shared, statistics: ["K"], r } });
    const cost = costBeside("An envelope of K", plain.seconds, seconds, 2);
    return {
      ...cost,
      outcome: `${cost.outcome}, in ${bounded((await runCommand(request)).megabytes, { max: 1000 })} MB`,
    };
  },
};

export const rows: BenchRow[] = [lansing, cells];
