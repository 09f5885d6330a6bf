import type { Observations } from "../../model/impulses.ts";
import { gammaMasses } from "../../model/linear/laguerre.ts";
import type { IntensityModel } from "../../model/linear/response.ts";
import { SourceHistory } from "./source-history.ts";
import { mergeSources, type Timeline } from "../../model/timeline.ts";

/** The form of a model, with one entry for each source. For a given form the likelihood is concave. */
export interface LinearForm {
  terms: number[];
  decays: number[];
}

/** The coefficients of one source's response, within all the coefficients. */
export interface Block {
  history: SourceHistory;
  offset: number;
  terms: number;
  /** What turns the history's sums into regressors. */
  scale: number;
}

/**
 * The regressors of the intensity. That is measured in units of the mean rate, and each source is scaled to the weight
 * of the events, so coefficients have no units and are of order 1: the baseline's come first, then each source's.
 */
export class LinearDesign {
  readonly timeline: Timeline;
  readonly count: number;
  readonly duration: number;
  readonly rate: number;
  readonly histories: SourceHistory[];

  /** @param trend The degree of the baseline. */
  constructor(observations: Observations, readonly trend: number) {
    const { knots, jumps, eventKnots, period } = this.timeline = mergeSources(observations);
    this.count = eventKnots.length;
    this.duration = period[1] - period[0];
    this.rate = this.count / this.duration;
    this.histories = jumps.map((weights) => new SourceHistory(knots, weights));
  }

  /** The blocks of the sources that have a response. They hold until a form with other decays is asked for. */
  blocksOf({ terms, decays }: LinearForm): Block[] {
    let offset = this.trend + 1;
    return this.histories.map((history, source) => {
      history.compute(decays[source], terms[source]);
      offset += terms[source];
      const scale = this.#sourceScale(source) * decays[source] / this.rate;
      return { history, offset: offset - terms[source], terms: terms[source], scale };
    }).filter((block) => block.terms > 0);
  }

  /** The model in the data's own units. */
  modelOf({ terms, decays }: LinearForm, coefficients: ArrayLike<number>): IntensityModel {
    const baseline: number[] = [];
    for (let k = 0; k <= this.trend; k++) baseline.push(this.rate * coefficients[k]);
    let offset = baseline.length;
    const responses = terms.map((count, source) => {
      offset += count;
      return {
        decay: decays[source],
        masses: gammaMasses(coefficients, offset - count, count, this.#sourceScale(source)),
      };
    });
    return { baseline, responses };
  }

  #sourceScale(source: number): number {
    return this.count / (this.histories[source].size || 1);
  }
}
