// Random MATLAB programs over three numbers, a vector, a matrix and a structure. Each ends with its answer in `r`.
import { dice, optional } from "./draft.js";

const SCALARS = ["a", "b", "c"];

function writer(roll) {
  const oneOf = (...forms) => roll.pick(forms)();
  const literal = () => `${roll.pick([roll.integer(1, 4), roll.number(0.1, 2), 0.1, 0.3, 0])}`;
  const index = (length, depth) =>
    oneOf(
      () => `${roll.integer(1, length)}`,
      () => "end",
      () => `1 + (${test(depth - 1)})`,
    );

  function scalar(depth) {
    if (depth <= 0)
      return oneOf(
        literal,
        () => roll.pick(SCALARS),
        () => roll.pick(["p", "q", "s.x", "v(2)"]),
      );
    const [x, w] = [() => scalar(depth - 1), () => vector(depth - 1)];
    return oneOf(
      () => `${x()} ${roll.pick(["+", "-", "*", ".*"])} ${x()}`,
      () => `(${x()})/(1 + (${x()})^2)`,
      () => `-${scalar(0)}^2`,
      () => `${roll.pick(["abs", "floor", "ceil", "round", "fix", "sign", "sin", "tanh", "erf"])}(${x()})`,
      () => `${roll.pick(["log2", "sqrt", "gammaln", "log1p"])}(1 + abs(${x()}))`,
      () => `${roll.pick(["mod", "rem"])}(${x()}, ${roll.pick([0.1, 2, -3, 0.3])})`,
      () => `${roll.pick(["max", "min"])}(${x()}, ${x()})`,
      () => `${roll.pick(["sum", "prod", "mean", "max", "min", "norm", "std", "numel"])}(${w()})`,
      () => `sum(v(v ${roll.pick([">", "<="])} ${x()}))`,
      () => `numel(find(v > ${x()}))`,
      () => `v(${index(3, depth)})`,
      () => `m(${index(2, depth)}, ${index(2, depth)})`,
      () => `${roll.pick(["det", "trace"])}(m)`,
      () => `(${w()})*(${w()})'`,
      () => `[1 ${scalar(0)}]*((m'*m + eye(2))\\[1; 2])`,
      () => `(${test(depth - 1)})`,
      () => `f(${x()})`,
      () => `clip(${x()}, ${x()})`,
      () => `fzero(@(t) t^3 + t - (${x()}), 0.5, tight)`,
      () => `polyval(${w()}, 0 + (${x()}))`,
    );
  }

  function vector(depth) {
    if (depth <= 0)
      return oneOf(
        () => "v",
        () => `[${scalar(0)} -${scalar(0)} ${scalar(0)}]`,
        () => "(1:3)",
        () => "[m(1, :), a]",
      );
    const w = () => vector(depth - 1);
    return oneOf(
      () => `(${w()} ${roll.pick(["+", "-", ".*"])} ${w()})`,
      () => `${roll.pick(["cumsum", "sort", "fliplr", "abs", "tanh"])}(${w()})`,
      () => `(${w()}*(${scalar(depth - 1)}))`,
      () => `linspace(${scalar(0)}, ${scalar(0)}, 3)`,
      () => `v([3 1 2])`,
      () => `arrayfun(f, ${w()})`,
    );
  }

  function test(depth) {
    const compared = () => `${scalar(depth)} ${roll.pick(["<", ">", "<=", ">=", "~="])} ${scalar(0)} + 0.0137`;
    if (depth <= 0) return compared();
    const joined = () => [test(depth - 1), roll.pick(["&&", "||", "&", "|"]), test(depth - 1)].join(" ");
    return oneOf(
      compared,
      joined,
      joined,
      () => `~(${test(depth - 1)})`,
      () => `${roll.pick(["any", "all"])}(${vector(0)} > ${scalar(0)} + 0.0137)`,
    );
  }

  // Values are kept small, so that rounding cannot grow into a disagreement.
  const bounded = (text) => `3*tanh(${text})`;

  function statement(depth, inLoop) {
    const body = (loop = inLoop) =>
      Array.from({ length: roll.integer(1, 3) }, () => optional(statement(depth - 1, loop)));
    const target = roll.pick(SCALARS);
    const plain = [
      () => `${target} = ${bounded(scalar(2))};\n`,
      () => `${target} = ${bounded(scalar(2))};\n`,
      () => `v = ${bounded(vector(2))};\n`,
      () => `v(${index(3, 1)}) = ${bounded(scalar(1))};\n`,
      () => `v(v > ${scalar(0)} + 0.0137) = ${scalar(0)};\n`,
      () => `m(:, ${roll.integer(1, 2)}) = [${scalar(0)}; ${scalar(0)}];\n`,
      () => `m = ${bounded(roll.pick(["m'", "m*m", "m^2'", "m.^2"]))};\n`,
      () => `s.x = ${bounded(scalar(1))};\n`,
      () => `[a, b] = deal(b, a);\n`,
      () => `[${target}, k] = max(v + [0 1e-3 2e-3]); s.x = k;\n`,
      () => `eval(['${target} = v(' num2str(${roll.integer(1, 3)}) ');']);\n`,
      () => `\n%{\n${target} = 99;\n%}\n`,
      () => `w = v; w(2) = []; clear w; w(2) = ${scalar(0)}; ${target} = sum(w);\n`,
      ...(inLoop ? [() => `if ${test(0)}, ${roll.pick(["break", "continue"])}; end\n`] : []),
    ];
    if (depth <= 0 || roll.chance(0.55)) return oneOf(...plain);
    const count = `n${depth}`;
    return oneOf(
      () => [`if ${test(2)}\n`, body(), optional(`elseif ${test(1)}\n`, body()), optional("else\n", body()), "end\n"],
      () => [
        `for ${count} = ${roll.pick(["1:3", "3:-1:1", "v", "1:(1 + (p > 0.5))", depth === 1 ? "1:40" : "1:2"])}\n`,
        `s.x = ${bounded(`s.x + ${count}/50`)};\n`,
        body(true),
        "end\n",
      ],
      () => [`${count} = 0;\nwhile ${count} < 4 && (${test(0)})\n${count} = ${count} + 1;\n`, body(true), "end\n"],
      () => [`switch 1 + (${test(0)})\ncase 1\n`, body(), "case {2, 3}\n", body(), "end\n"],
      () => ["try\n", body(), `if ${test(0)}, error('my:id', 'no'); end\n`, body(), "catch\n", body(), "end\n"],
    );
  }
  return statement;
}

/** A function that the programs call. */
export const CLIP = "function y = clip(x, top)\nif x > top + 0.0137\n y = top;\n return\nend\ny = x;\n";

/** The program reads `p` and `q`. */
export function randomProgram(seed) {
  const roll = dice(seed);
  const statement = writer(roll);
  const start = `a = p; b = q; c = 0.7; v = [p 0.3 -q]; m = [1 p; 0.2 q]; s.x = 0.4; f = @(t) t*q - a; tight = optimset('TolX', 1e-15);\n`;
  const draft = [
    start,
    Array.from({ length: roll.integer(3, 7) }, () => optional(statement(2, false))),
    "r = [a b c v m(:)' s.x];\n",
  ];
  return { draft, values: { p: roll.number(0.1, 1), q: roll.number(0.1, 1) } };
}
