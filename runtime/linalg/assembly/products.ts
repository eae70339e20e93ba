// Exported functions take offsets in numbers; the others take addresses in bytes.

/** y += factor·x */
function addRow(n: i32, factor: f64, x: i32, y: i32): void {
  const f = f64x2.splat(factor);
  for (; n > 1; n -= 2, x += 16, y += 16) v128.store(y, f64x2.add(v128.load(y), f64x2.mul(f, v128.load(x))));
  if (n) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
}

/** y += f0·x0 + f1·x1 + f2·x2, in one pass over y. */
function addThreeRows(n: i32, f0: f64, x0: i32, f1: f64, x1: i32, f2: f64, x2: i32, y: i32): void {
  const g0 = f64x2.splat(f0);
  const g1 = f64x2.splat(f1);
  const g2 = f64x2.splat(f2);
  let j = 0;
  for (const end = (n & ~1) << 3; j < end; j += 16) {
    let sum = f64x2.add(v128.load(y + j), f64x2.mul(g0, v128.load(x0 + j)));
    sum = f64x2.add(sum, f64x2.mul(g1, v128.load(x1 + j)));
    v128.store(y + j, f64x2.add(sum, f64x2.mul(g2, v128.load(x2 + j))));
  }
  if (n & 1) {
    store<f64>(y + j, load<f64>(y + j) + f0 * load<f64>(x0 + j) + f1 * load<f64>(x1 + j) + f2 * load<f64>(x2 + j));
  }
}

export function addRows(n: i32, k: i32, sign: i32, a: i32, aStep: i32, b: i32, bRow: i32, c: i32): void {
  let held = 0;
  let f0: f64 = 0;
  let f1: f64 = 0;
  let x0 = 0;
  let x1 = 0;
  for (; k > 0; k--, a += aStep, b += bRow) {
    const entry = load<f64>(a << 3);
    if (entry === 0) continue;
    const factor = entry * f64(sign);
    if (held === 2) {
      addThreeRows(n, f0, x0, f1, x1, factor, b << 3, c << 3);
      held = 0;
    } else if (held++) {
      f1 = factor;
      x1 = b << 3;
    } else {
      f0 = factor;
      x0 = b << 3;
    }
  }
  if (held > 0) addRow(n, f0, x0, c << 3);
  if (held > 1) addRow(n, f1, x1, c << 3);
}

// prettier-ignore
export function addDenseRows(n: i32, k: i32, _sign: i32, a: i32, aStep: i32, b: i32, bRow: i32, c: i32): void {
  for (b <<= 3, c <<= 3; n > 0; n -= 12, b += 96, c += 96) {
    let s0 = v128.load(c), s1 = v128.load(c, 16), s2 = v128.load(c, 32);
    let s3 = v128.load(c, 48), s4 = v128.load(c, 64), s5 = v128.load(c, 80);
    for (let p = k, x = a, y = b; p > 0; p--, x += aStep, y += bRow << 3) {
      const factor = v128.load64_splat(x << 3);
      s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(y)));
      s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(y, 16)));
      s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(y, 32)));
      s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(y, 48)));
      s4 = f64x2.add(s4, f64x2.mul(factor, v128.load(y, 64)));
      s5 = f64x2.add(s5, f64x2.mul(factor, v128.load(y, 80)));
    }
    v128.store(c, s0); v128.store(c, s1, 16); v128.store(c, s2, 32);
    v128.store(c, s3, 48); v128.store(c, s4, 64); v128.store(c, s5, 80);
  }
}

export function addRankOne(m: i32, n: i32, sign: i32, x: i32, xStep: i32, y: i32, c: i32, cRow: i32): void {
  for (; m > 0; m--, x += xStep, c += cRow) {
    const entry = load<f64>(x << 3);
    if (entry !== 0) addRow(n, entry * f64(sign), y << 3, c << 3);
  }
}

export function substitute(m: i32, n: i32, a: i32, aRow: i32, aCol: i32, b: i32, bRow: i32, unit: i32): void {
  for (let i = 0; i < m; i++) {
    addRows(n, i, -1, a + i * aRow, aCol, b, bRow, b + i * bRow);
    if (unit) continue;
    const pivot = v128.load64_splat((a + i * (aRow + aCol)) << 3);
    let at = (b + i * bRow) << 3;
    for (let j = n; j > 1; j -= 2, at += 16) v128.store(at, f64x2.div(v128.load(at), pivot));
    if (n & 1) store<f64>(at, load<f64>(at) / f64x2.extract_lane(pivot, 0));
  }
}

/** Adds the first `width` (at least 1, at most 4) of the four numbers in `low` and `high`, times `sign`. */
function addTileRow(c: i32, width: i32, sign: v128, low: v128, high: v128): void {
  if (width > 1) {
    v128.store(c, f64x2.add(v128.load(c), f64x2.mul(sign, low)));
    if (width === 2) return;
    low = high;
    c += 16;
  }
  const sum = f64x2.add(v128.load(c), f64x2.mul(sign, low));
  if (width > 3) v128.store(c, sum);
  else v128.store64_lane(c, sum, 0);
}

/** Four rows of a product, in 4×4 tiles held in registers. The last tile may read past a row of B, but drops that. */
function addStrip(n: i32, k: i32, sign: i32, a: i32, aRow: i32, aCol: i32, b: i32, bRow: i32, c: i32, cRow: i32): void {
  for (; n > 0; n -= 4, b += 32, c += 32) {
    let low0 = f64x2.splat(0);
    let high0 = low0;
    let low1 = low0;
    let high1 = low0;
    let low2 = low0;
    let high2 = low0;
    let low3 = low0;
    let high3 = low0;
    for (let p = k, x = a, y = b; p > 0; p--, x += aCol, y += bRow) {
      const low = v128.load(y);
      const high = v128.load(y, 16);
      let factor = v128.load64_splat(x);
      low0 = f64x2.add(low0, f64x2.mul(factor, low));
      high0 = f64x2.add(high0, f64x2.mul(factor, high));
      factor = v128.load64_splat(x + aRow);
      low1 = f64x2.add(low1, f64x2.mul(factor, low));
      high1 = f64x2.add(high1, f64x2.mul(factor, high));
      factor = v128.load64_splat(x + 2 * aRow);
      low2 = f64x2.add(low2, f64x2.mul(factor, low));
      high2 = f64x2.add(high2, f64x2.mul(factor, high));
      factor = v128.load64_splat(x + 3 * aRow);
      low3 = f64x2.add(low3, f64x2.mul(factor, low));
      high3 = f64x2.add(high3, f64x2.mul(factor, high));
    }
    const signs = f64x2.splat(f64(sign));
    addTileRow(c, n, signs, low0, high0);
    addTileRow(c + cRow, n, signs, low1, high1);
    addTileRow(c + 2 * cRow, n, signs, low2, high2);
    addTileRow(c + 3 * cRow, n, signs, low3, high3);
  }
}

function isMostlyFilled(k: i32, a: i32, aRow: i32, aCol: i32): bool {
  let filled = 0;
  for (let i = 0; i < 4; i++) {
    for (let p = 0, at = a + i * aRow; p < k; p++, at += aCol) filled += i32(load<f64>(at) !== 0);
  }
  return filled > 2 * k;
}

// prettier-ignore
export function addProduct(
  m: i32, n: i32, k: i32, sign: i32, a: i32, aRow: i32, aCol: i32, b: i32, bRow: i32, c: i32, cRow: i32,
): void {
  for (; k > 0; k -= 64, a += 64 * aCol, b += 64 * bRow) {
    const depth = min(k, 64);
    for (let i = 0; i < m; ) {
      const x = a + i * aRow;
      const y = c + i * cRow;
      if (i % 4 === 0 && i + 4 <= m && isMostlyFilled(depth, x << 3, aRow << 3, aCol << 3)) {
        addStrip(n, depth, sign, x << 3, aRow << 3, aCol << 3, b << 3, bRow << 3, y << 3, cRow << 3);
        i += 4;
      } else {
        addRows(n, depth, sign, x, aCol, b, bRow, y);
        i++;
      }
    }
  }
}
