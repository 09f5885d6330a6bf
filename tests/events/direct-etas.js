/** The ETAS model on a catalogue, by sums over all pairs and the closed form of Omori's integral. */
export function directEtas({ times, magnitudes, minMagnitude, intervals }, { mu, K, c, alpha, p }) {
  const size = (i) => K * Math.exp(alpha * (magnitudes[i] - minMagnitude));
  const added = (from, to) => times[from] < times[to] ? size(from) * (times[to] - times[from] + c) ** -p : 0;
  const each = Array.from(times, (_, to) => Array.from({ length: to }, (_, from) => added(from, to)));
  const intensities = each.map((parts) => parts.reduce((total, part) => total + part, mu));
  const upTo = (lag) => p === 1 ? Math.log(Math.max(0, lag) + c) : (Math.max(0, lag) + c) ** (1 - p) / (1 - p);
  let integral = 0, logarithms = 0;
  for (const [from, to] of intervals) {
    integral += mu * (to - from);
    times.forEach((time, i) => {
      integral += size(i) * (upTo(to - time) - upTo(from - time));
      if (time >= from && time <= to) logarithms += Math.log(intensities[i]);
    });
  }
  const largestAdded = each.map((parts) => Math.max(0, ...parts));
  return { logLikelihood: logarithms - integral, intensities, integral, added, largestAdded };
}
