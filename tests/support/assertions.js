import assert from "node:assert/strict";

/** Numbers, or lists of them, agree to within `abs + rel × |expected|`. */
export function assertNear(actual, expected, { rel = 0, abs = 0 }, what = "value") {
  const [have, want] = [actual, expected].map((value) => value?.length === undefined ? [value] : Array.from(value));
  assert.equal(have.length, want.length, `${what} has the wrong length`);
  want.forEach((wanted, i) => {
    const near = typeof have[i] === "number" && Math.abs(have[i] - wanted) <= abs + rel * Math.abs(wanted);
    assert.ok(near || Object.is(have[i], wanted), `${what}[${i}] is ${have[i]}, wanted ${wanted}`);
  });
}

export function assertBetween(actual, min, max, what = "value") {
  assert.ok(
    typeof actual === "number" && actual >= min && actual <= max,
    `${what} is ${actual}, wanted ${min} to ${max}`,
  );
}

/** The promise rejects with an `InputError` whose message matches. */
export function assertRefused(promise, message) {
  return assert.rejects(promise, { name: "InputError", message });
}

export function assertWarns({ warnings }, pattern) {
  assert.ok(
    warnings.some((warning) => pattern.test(warning)),
    `no warning matches ${pattern}: ${warnings.join(" | ")}`,
  );
}
