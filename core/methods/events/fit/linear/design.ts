import { type Observations, observedTime } from "../../model/impulses.ts";
import { BackgroundBasis, type BackgroundTerms } from "../../model/linear/background.ts";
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
 * of the events, so coefficients have no units and are of order 1: the background's come first, then each source's.
 */
export class LinearDesign {
  readonly timeline: Timeline;
  /** The events that are fitted, and the time observed in all trials. */
  readonly count: number;
  readonly duration: number;
  readonly rate: number;
  readonly background: BackgroundBasis;
  /** The background's regressors at the events, but for the constant. */
  readonly backgroundColumns: Float64Array[];
  readonly histories: SourceHistory[];

  constructor(observations: Observations, terms: BackgroundTerms) {
    const timeline = this.timeline = mergeSources(observations, terms.profile?.edges), { knots, eventKnots } = timeline;
    this.count = eventKnots.length;
    this.duration = observedTime(observations);
    this.rate = this.count / this.duration;
    this.histories = timeline.jumps.map((weights) => new SourceHistory(timeline, weights));
    const { size } = this.background = new BackgroundBasis(terms, timeline.period);
    const columns = this.backgroundColumns = Array.from({ length: size - 1 }, () => new Float64Array(this.count));
    const values = new Float64Array(size), unused = new Float64Array(size);
    for (let i = 0; size > 1 && i < this.count; i++) {
      this.background.evaluate(knots[eventKnots[i]], 0, values, unused);
      for (let k = 1; k < size; k++) columns[k - 1][i] = values[k];
    }
  }

  /** The blocks of the sources that have a response. They hold until a form with other decays is asked for. */
  blocksOf({ terms, decays }: LinearForm): Block[] {
    let offset = this.background.size;
    return this.histories.map((history, source) => {
      history.compute(decays[source], terms[source]);
      offset += terms[source];
      const scale = this.#sourceScale(source) * decays[source] / this.rate;
      return { history, offset: offset - terms[source], terms: terms[source], scale };
    }).filter((block) => block.terms > 0);
  }

  /** The model in the data's own units. */
  modelOf({ terms, decays }: LinearForm, coefficients: ArrayLike<number>): IntensityModel {
    const { baseline, waves, profile } = this.background.rateOf(coefficients, this.rate);
    let offset = this.background.size;
    const responses = terms.map((count, source) => {
      offset += count;
      return {
        decay: decays[source],
        masses: gammaMasses(coefficients, offset - count, count, this.#sourceScale(source)),
      };
    });
    return { baseline, waves, profile, responses };
  }

  #sourceScale(source: number): number {
    return this.count / (this.histories[source].size || 1);
  }
}
