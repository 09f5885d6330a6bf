import { factorise, solveUpper } from "../../../../numeric/cholesky.ts";
import type { Random } from "../../../../numeric/random.ts";
import type { EtasModel, MagnitudeLaw } from "../../model/etas/etas-model.ts";
import { type Catalogue, fittedDuration, fittedEvents, largestEvent } from "./catalogue.ts";
import { drawPosterior } from "./posterior.ts";
import { limitsReached, type ShapeFit } from "./shape-search.ts";
import { etasTriggering } from "./triggering.ts";

/**
 * A fitted ETAS model and its uncertainty. Both are kept in (log c, alpha, log p, triggered share, log of the expected
 * count), where the likelihood is nearer a parabola than in mu and K.
 */
export class EtasEstimates {
  readonly model: EtasModel;
  /** False if even the parameters inside their limits are not determined: there are then no errors. */
  readonly isDetermined: boolean;
  readonly #centre: number[];
  /** Independent directions, each one standard error long. */
  readonly #directions: number[][];
  readonly #duration: number;
  readonly #largest: number;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly fit: ShapeFit,
    private readonly law: MagnitudeLaw,
  ) {
    const count = fittedEvents(catalogue).length, limits = limitsReached(fit);
    this.#duration = fittedDuration(catalogue);
    this.#largest = catalogue.magnitudes[largestEvent(catalogue)];
    this.#centre = [...fit.shape, fit.share, Math.log(count)];
    this.model = this.#modelAt(this.#centre, fit.integral[0]);
    const information = [...fit.information.map((row) => [...row, 0]), [0, 0, 0, 0, count]], all = [0, 1, 2, 3, 4];
    const inside = all.filter((axis) => !limits.includes(axis));
    const choices = fit.share > 0 ? [all, inside, inside.filter((axis) => axis !== 3 || fit.share < 1)] : [];
    const factors = choices.map((free) => Float64Array.from(free.flatMap((j) => free.map((k) => information[j][k]))));
    const chosen = factors.findIndex((factor, i) => factorise(factor, choices[i].length));
    const free = choices[chosen] ?? [];
    this.isDetermined = chosen >= 0;
    this.#directions = free.map((_, column) => {
      const direction = solveUpper(factors[chosen], new Float64Array(free.length).with(column, 1));
      return all.map((axis) => direction[free.indexOf(axis)] ?? 0);
    });
  }

  #modelAt([logC, alpha, logP, share, logCount]: number[], integral: number): EtasModel {
    const { minMagnitude } = this.catalogue, count = Math.exp(logCount);
    const mu = count * (1 - share) / this.#duration;
    const K = share === 0 ? 0 : count * share / integral * Math.exp(alpha * (minMagnitude - this.#largest));
    return { mu, K, c: Math.exp(logC), alpha, p: Math.exp(logP), minMagnitude, magnitudes: this.law };
  }

  /** Of any smooth function of the model, by the delta method from the observed information; NaN if there is none. */
  standardError(quantity: (model: EtasModel) => number): number {
    const { integral } = this.fit;
    const slopes = this.#directions.map((direction) => {
      const step = 1e-5 / Math.max(1, ...direction.map(Math.abs));
      const [up, down] = [step, -step].map((length) => {
        const change = direction[0] * integral[1] + direction[1] * integral[2] + direction[2] * integral[3];
        const place = this.#centre.map((at, axis) => at + length * direction[axis]);
        return quantity(this.#modelAt(place, integral[0] + length * change));
      });
      return (up - down) / (2 * step);
    });
    return Math.hypot(...slopes) || NaN;
  }

  /** Models that the data might as well have come from. */
  plausibleModels(count: number, random: Random): EtasModel[] {
    const triggering = etasTriggering(this.catalogue),
      errors = [0, 1, 2, 3].map((axis) => this.#directions.map((each) => each[axis]));
    const error = () => random.normal() / Math.sqrt(triggering.count);
    return drawPosterior(triggering, this.fit, errors, count, random).map(({ shape, share, integral }) => ({
      ...this.#modelAt([...shape, share, this.#centre[4] + error()], integral),
      magnitudes: { ...this.law, bValue: this.law.bValue * Math.exp(error()) },
    }));
  }
}
