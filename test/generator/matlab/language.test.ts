// The expected values are Octave's, or closed forms. Each case runs with p known, and with p a parameter.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const FILES = {
  "pair.m":
    "function [low, high] = pair(x, gap)\nif nargin < 2, gap = 1; end\nlow = x - gap; high = twice(x);\nfunction y = twice(x)\ny = 2*x;",
  "count.m": "function n = count(k)\nif k == 0, n = 0; return; end\nn = 1 + count(k - 1);\nend",
  "forever.m": "function n = forever(k)\nn = forever(k);",
  "leaving.m": "function f = leaving(x, p)\nglobal level\nlevel = 3*x; f = x - p;",
  "bump.m": "function bump\nglobal level\nlevel = level + 1;",
};

function run(code, start) {
  const text = `var y; parameters a b; b = 2;\nscript\na = h;\nmodel; y = a; end; steady;`;
  return runText(text, {}, { readFile: (path) => ({ ...FILES, "script.m": `${start}\n${code}` })[path] });
}

const CASES = {
  "h = fzero(@(x) exp(30*x) - p, [-1 1]) + fzero(@(x) x^5 - p^-5, [0 10]) + fzero(@(x) min(x, p) - 1.9, [0 99]);":
    Math.LN2 / 30 + 2.4,
  "for k = 1:300, d(k) = k*p; end; e = 1; for k = 2:300, e(k) = p; end; h = sum(d) + sum(e);": 90899,
  "r = roots([1 0.36 p]); h = sum(abs(r) > 1) + max(real(r));": 1.82,
  "try, R = chol([1 p; p 1]); h = 1; catch, h = 2; end": 2,
  "try, v = [1 2]; h = v(p + 1); catch, h = 7; end": 7,
  "global level\nx = fsolve(@leaving, 1, [], p); h = level;": 6,
  "h = 0; kept = []; while h < 2*p, h = h + 1; kept = [kept h]; end": 4,
  "h = 1;\n%{\nh = 2;\n %{\nh = 3;\n %}\n%}": 1,
  "v = [1 2 3]; clear v; v(1) = p; h = sum(v);": 2,
  "v = [5 6 7]; h = sum(v(v > 3*p)) + v(logical([0 1 0]));": 13,
  "h = 1 | 0 && p < 0;": 0,
  "h = mod(0.3, 0.05*p) + mod(-1, 3) + rem(-7, p);": 1,
  "h = norminv(0.975, 0, p) + gamma(0.25*p)^2 + log2(4*p) + logncdf(1, 0, p);": 3.919927969080108 + Math.PI + 3.5,
  "r = roots([1 -1 -p]); h = r(r > 0) + max(roots([1 0 -p^2]));": 4,
  "r = roots([1 -p 1 -p]); h = r(imag(r) == 0);": 2,
  "x = [p 1; 1 3]\\[3; 4]; c = [1 1; 1 p; 1 3]\\[2; 3; 4]; h = x'*c + det([p 1; 1 3]^-1);": 2.2,
  "[low, high] = pair(p); [~, more] = pair(1, 5); h = low + 10*high + 100*more + count(3);": 244,
  "global level\nlevel = p; bump; bump; h = level;": 4,
  "k = p; f = @(x) k*x; k = 9; h = feval(f, 3) + sum(cellfun(@(s) length(s), {'ab', 'c'}));": 9,
  "s.a.b = p; s.('c') = 3; t = s; t.a.b = 0; names = fieldnames(s); h = s.a.b + s.(names{2});": 5,
  "for k = 1:2, eval(sprintf('x%d = %d*p;', k, k)); end\nh = x1 + 10*x2;": 42,
  "h = 1; while abs(h^2 - p) > 1e-14, h = (h + p/h)/2; end": Math.SQRT2,
  "h = 0; for k = 1:1000, if mod(k, p) == 0, continue; end; if k > 250*p, break; end; h = h + k; end": 62500,
  "v = zeros(1, 300); v(1) = p; for t = 2:300, v(t) = v(t - 1)/2 + 1/t; if v(t) < 0.1, break; end; end; h = t;": 22,
  "try, if p > 1, error('my:id', 'no'); end; h = 1; catch fault, h = 2 + strcmp(fault.identifier, 'my:id'); end": 3,
  "try, v = [1 2]; h = v(3); catch, h = p; end": 2,
  "[x, ~, flag] = fsolve(@(x, c) [x(1)^2 - c; x(1)*x(2) - 1], [1; 1], optimset('Display', 'off'), p); h = flag*x(2);":
    Math.SQRT1_2,
  "h = fzero(@(x) fzero(@(z) z^3 - x, [0 9]) - p, 1);": 8,
  "[x, code] = csolve(@(x) x^2 + p, 1, [], 1e-9, 50); h = code;": 4,
  "[v, order] = sort([3 p 5], 'descend'); [~, k] = min(v); h = order(k);": 2,
};

for (const [code, value] of Object.entries(CASES)) {
  test(code, () => {
    for (const start of ["p = 2;", "p = b;"]) {
      const { last, error } = run(code, start);
      assert.not(error, `${start} ${error?.message}`);
      assertNear(last.steadyState.y, value, 1e-12);
    }
  });
}

test("what is outside the subset stops at its own file and line, once it is needed", () => {
  const { error } = run("unused = svd([1 2]);\nh = eig(p);", "p = b;");
  assert.equal([error.code, error.file, error.line], ["unsupported", "script.m", 3]);
  assert.is(run("v = [1 2 3]; h = [v(v < 2*p) 1]*[1; 1];", "p = b;").error.code, "unsupported");
});

test("an array that grows as far as a parameter says is refused", () => {
  for (const first of ["", "d = 1;"])
    assert.is(run(`${first} for k = 1:p, d(k) = k; end; h = sum(d);`, "p = b;").error.code, "unsupported");
});

test("a search that fails is an error, unless the code asks", () => {
  assert.match(run("h = fzero(@(x) 1/(x - p), [1 2.7]);", "p = b;").error.message, "finds no root");
  assert.match(run("h = fsolve(@(x) exp(-x*p), 1);", "p = b;").error.message, "finds no root");
});

test("code without end, or beyond measure, is stopped", () => {
  for (const code of [
    "h = forever(p);",
    "h = 0; while true, h = h + p; end",
    "h = sum(ones(1e5)(:));",
    "h = sum(1:1e12);",
    "s = 'eval(s)'; eval(s);",
    "h = 'ab'; for k = 1:90, h = [h h]; end",
    "script",
  ])
    assert.match(run(code, "p = b;").error.code, /^(limit|unsupported)$/, code);
});

test.run();
