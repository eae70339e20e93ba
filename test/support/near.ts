import * as assert from "uvu/assert";

type Numbers = number | ArrayLike<number>;

/** Asserts |got − want| ≤ tolerance × (1 + |want|), entry by entry. NaN is near nothing; an infinity only itself. */
export function assertNear(got: Numbers, want: Numbers, tolerance: number, label = "value"): void {
  const gots = typeof got === "number" ? [got] : got;
  const wants = typeof want === "number" ? [want] : want;
  assert.is(gots.length, wants.length, `${label}: got ${gots.length} entries, want ${wants.length}`);
  for (let i = 0; i < wants.length; i++) {
    const allowed = Number.isFinite(wants[i]) ? tolerance * (1 + Math.abs(wants[i])) : 0;
    if (gots[i] === wants[i] || Math.abs(gots[i] - wants[i]) <= allowed) continue;
    const place = typeof want === "number" ? label : `${label}[${i}]`;
    assert.unreachable(`${place}: got ${gots[i]}, want ${wants[i]} within ${tolerance}`);
  }
}
