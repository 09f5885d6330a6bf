export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

const rules = new Map<number, Rule>();

/** The Legendre polynomial of this order at x, and its slope. */
function legendre(order: number, x: number): [number, number] {
  let value = 1, previous = 0;
  for (let k = 1; k <= order; k++) [value, previous] = [((2 * k - 1) * x * value - (k - 1) * previous) / k, value];
  return [value, order * (x * value - previous) / (x * x - 1)];
}

/** The Gauss–Legendre rule on [0, 1], nodes ascending: exact for polynomials of degree below 2 × order. */
export function gaussLegendre(order: number): Rule {
  let rule = rules.get(order);
  if (rule) return rule;
  rule = { nodes: new Float64Array(order), weights: new Float64Array(order) };
  for (let i = 0; i < order; i++) {
    let x = Math.cos(Math.PI * (i + 0.75) / (order + 0.5));
    for (let step = 0; step < 8; step++) {
      const [value, slope] = legendre(order, x);
      x -= value / slope;
    }
    rule.nodes[i] = (1 - x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * legendre(order, x)[1] ** 2);
  }
  rules.set(order, rule);
  return rule;
}

/** The integral by one Gauss–Legendre rule, for a function known to be smooth over the range. */
export function integrateSmooth(f: (x: number) => number, from: number, to: number, order = 16): number {
  const { nodes, weights } = gaussLegendre(order);
  let sum = 0;
  for (let i = 0; i < order; i++) sum += weights[i] * f(from + (to - from) * nodes[i]);
  return sum * (to - from);
}

const MAX_PANELS = 2000;

/**
 * The integral between finite limits, halving the worst panel until the error is within `tolerance` of ∫|f|. It copes
 * with kinks and with mild poles at the ends, but can miss a peak far narrower than the range: split the range there.
 */
export function integrate(f: (x: number) => number, from: number, to: number, tolerance = 1e-11): number {
  const panel = (start: number, end: number, whole: number) => {
    const middle = (start + end) / 2;
    const left = integrateSmooth(f, start, middle, 10), right = integrateSmooth(f, middle, end, 10);
    return { start, middle, end, left, right, error: Math.abs(left + right - whole) };
  };
  const panels = [panel(from, to, integrateSmooth(f, from, to, 10))];
  while (panels.length < MAX_PANELS) {
    let sum = 0, size = 0, error = 0, worst = 0;
    panels.forEach((part, i) => {
      sum += part.left + part.right;
      size += Math.abs(part.left) + Math.abs(part.right);
      error += part.error;
      if (part.error > panels[worst].error) worst = i;
    });
    if (!(error > tolerance * size)) return sum;
    const { start, middle, end, left, right } = panels[worst];
    panels[worst] = panel(start, middle, left);
    panels.push(panel(middle, end, right));
  }
  throw new Error(`The integral from ${from} to ${to} did not settle to ${tolerance} in ${MAX_PANELS} panels.`);
}
