export function rotate(pairs: i32, x: i32, step: i32, gap: i32): void {
  const c = v128.load64_splat(0);
  const s = v128.load64_splat(8);
  step <<= 3;
  gap <<= 3;
  for (let at = x << 3; pairs > 0; pairs--, at += step) {
    const first = v128.load(at);
    const second = v128.load(at + gap);
    v128.store(at, f64x2.add(f64x2.mul(c, first), f64x2.mul(s, second)));
    v128.store(at + gap, f64x2.sub(f64x2.mul(c, second), f64x2.mul(s, first)));
  }
}

export function reflect(pairs: i32, x: i32, step: i32, gap: i32): void {
  const tau = v128.load64_splat(0);
  const v1 = v128.load64_splat(8);
  const v2 = v128.load64_splat(16);
  step <<= 3;
  gap <<= 3;
  for (let at = x << 3; pairs > 0; pairs--, at += step) {
    const first = v128.load(at);
    const second = v128.load(at + gap);
    const third = v128.load(at + gap + gap);
    const w = f64x2.mul(tau, f64x2.add(f64x2.add(first, f64x2.mul(v1, second)), f64x2.mul(v2, third)));
    v128.store(at, f64x2.sub(first, w));
    v128.store(at + gap, f64x2.sub(second, f64x2.mul(v1, w)));
    v128.store(at + gap + gap, f64x2.sub(third, f64x2.mul(v2, w)));
  }
}

export function swap(n: i32, x: i32, y: i32): void {
  for (x <<= 3, y <<= 3; n > 0; n--, x += 8, y += 8) {
    const kept = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, kept);
  }
}
