import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../support/model.js";

const model = (right) => `var y; model; y = ${right}; end;`;
const nested = (depth, open = "(") => `${open.repeat(depth)}1${")".repeat(depth)}`;

test("each limit gives a limit error with a line", () => {
  const cases = {
    size: " ".repeat(10_000_001),
    nesting: model(nested(100_000)),
    "macro nesting": `@{${nested(100_000)}}`,
    "MATLAB nesting": `${model(1)}\nh = ${nested(100_000)};`,
    "MATLAB blocks": `${model(1)}\n${"if 1\n".repeat(1000)}`,
    "option nesting": `${model(1)}\nsteady(maxit=${nested(100_000)});`,
    lag: model("y(-1001)"),
    range: "@{1:1e12}",
    loops: "@#for i in 1:10000\n@#for j in 1:10000\n@#endfor\n@#endfor",
    doubling: '@#define s = "x"\n@#for i in 1:99\n@#define s = s + s\n@#endfor',
    output: `@#for i in 1:100000\n${"x".repeat(1000)}\n@#endfor`,
    recursion: "@#define f(x) = f(x + 1)\n@{f(1)}",
    periods: `var y; varexo e; model; y = e; end; shocks; var e = 1; end; stoch_simul(order=1, periods=100000000000);`,
  };
  for (const [name, text] of Object.entries(cases)) {
    const { error } = runText(text);
    assert.equal([error?.code, error?.line > 0], ["limit", true], name);
  }
});

test("an include cycle, and includes without end, are limit errors", () => {
  const cycle = runText('@#include "a"', {}, { file: "m", readFile: (path) => ({ a: '@#include "m"' })[path] });
  assert.equal([cycle.error.code, cycle.error.message.includes("m → a → m")], ["limit", true]);
  assert.is(runText('@#include "a"', {}, { readFile: (path) => `@#include "${path}a"` }).error.code, "limit");
});

test("long sums and long chains of local variables are well within the limits", () => {
  assert.is(runText(`${model(new Array(50_000).fill("2^-1").join(" + "))} steady;`).last.steadyState.y, 25_000);
  const chain = Array.from({ length: 10_000 }, (_, i) => `# a${i + 1} = a${i}*a${i}/a${i} + 1;`).join("\n");
  assert.is(
    runText(`var y x; model; # a0 = 1 + x^2; ${chain} y = a10000; x = 0; end; steady;`).last.steadyState.y,
    10_001,
  );
  assert.is(runText(`${model(nested(190, "abs("))} steady;`).last.steadyState.y, 1);
});

test("a first-order solution that would not fit in memory is refused before it is begun", () => {
  const names = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const equations = names.map((i) => `y${i} = y${i}(-999)/2;`).join(" ");
  const { error } = runText(
    `var ${names.map((i) => `y${i}`).join(" ")}; model(linear); ${equations} end; stoch_simul;`,
  );
  assert.match(error.message, /^Order 1 needs about \d+ GB/);
});

test.run();
