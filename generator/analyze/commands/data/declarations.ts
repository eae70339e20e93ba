// The blocks that prepare for commands which read data.

import type { Writable } from "../../../../runtime/commands/outcomes.js";
import { counted, didYouMean } from "../../../../runtime/core/names.js";
import type {
  CovarianceEntry,
  DataSource,
  EstimatedEntry,
  Observation,
  PriorShape,
} from "../../../../runtime/core/observation.js";
import type { ShockGroups } from "../../../../runtime/estimation/reading.js";
import { caught } from "../../../matlab/evaluate.js";
import type { Scalar } from "../../../matlab/values.js";
import type {
  Command,
  Expression,
  Name,
  Row,
  RowBlock,
  ShockEntry,
  ShockGroupsBlock,
  Statement,
} from "../../../parse/syntax.js";
import { literalValue, symbolsOf, type Expr } from "../../../symbolic/expr.js";
import type { Symbolic } from "../../calls.js";
import { flag, textual } from "../../mod/option-rules.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";

/** Data with expressions in it, which a later block may change. */
type Open<Fields> = Writable<Symbolic<Fields>>;

const PRIOR_SHAPES: ReadonlyMap<string, PriorShape> = new Map([
  ...(["beta", "gamma", "normal", "uniform", "inv_gamma1", "inv_gamma2", "weibull"] as const).map(
    (shape) => [`${shape}_pdf`, shape] as const,
  ),
  ["inv_gamma_pdf", "inv_gamma1"],
]);

const VALUE_FIELDS = ["start", "lower", "upper"] as const;
const PRIOR_FIELDS = ["mean", "deviation", "from", "to", "jumpScale"] as const;

/** What the file has declared so far. */
export class DataDeclarations {
  observed: readonly string[] = [];
  estimated: Open<EstimatedEntry>[] = [];
  useCalibration = false;
  /** Whether an estimation has come since the last block. */
  isListUsed = false;
  /** All that any block has named. */
  readonly everEstimated = new Set<string>();
  readonly errors: Symbolic<CovarianceEntry>[] = [];
  correlations: Symbolic<CovarianceEntry>[] = [];
  /** For each parameter or "stderr e", those that its value was computed from, and the place. */
  readonly sources = new Map<string, { readonly from: ReadonlySet<string>; readonly at: number }>();
  readonly trends = new Map<string, Expr>();
  readonly groups = new Map<string, ShockGroups>();
  paths: [variable: string, levels: Scalar[]][] = [];
  /** The first declaration that we cannot honour. It stops only a command that would use it. */
  obstacle: { readonly message: string; readonly at: number } | undefined;
  /** The same for what only an estimation would use. */
  restriction: DataDeclarations["obstacle"];
  /** The files that commands will read. */
  readonly dataSources: DataSource[] = [];
  readonly modeFiles: string[] = [];
  isObserved = false;
  hasCommands = false;
}

/** `varobs` holds wherever it stands. */
export function readObserved({ context, data }: ProgramBuilder, statements: readonly Statement[]): void {
  const lists = statements.filter(
    (statement): statement is Command => statement.type === "command" && statement.name === "varobs",
  );
  const listed = lists
    .flatMap(({ names }) => names)
    .filter((name) => context.names.require(name, ["variable"], "varobs"));
  data.observed = [...new Set(listed.map(({ name }) => name))];
}

export function noteSources(
  { data: { sources }, machine }: ProgramBuilder,
  parameter: string,
  value: Expr,
  at = machine.at,
): void {
  const direct = symbolsOf([value]).filter(({ kind, name }) => kind === "parameter" && name !== parameter);
  if (direct.length === 0) return void sources.delete(parameter);
  sources.set(parameter, {
    from: new Set(direct.flatMap(({ name }) => [name, ...(sources.get(name)?.from ?? [])])),
    at,
  });
}

/** A value as it is at this line. One that needs MATLAB code which we do not run becomes an obstacle. */
export function heldValue(program: ProgramBuilder, expression: Expression, stem: string): Scalar {
  let value: Scalar = NaN;
  const failure = caught(() => (value = program.value(expression)));
  if (failure)
    program.data.obstacle ??= {
      message: `This value needs ${failure.what}, which saddlepath does not run.`,
      at: expression.at,
    };
  return typeof value === "number" ? value : (literalValue(value) ?? program.machine.hold(value, stem));
}

/** The quantity that a line begins with, and the fields after it. */
function subjectOf(
  { context: { names, problems }, data }: ProgramBuilder,
  { prefix, fields, at }: Row,
  block: string,
): [string, Row["fields"]] | undefined {
  const count = prefix === "corr" ? 2 : 1;
  const subjects = fields.slice(0, count).filter((field) => field?.type === "name");
  if (subjects.length < count)
    return void problems.error("syntax", `A line of ${block} starts with a parameter, "stderr e" or "corr e, u".`, at);
  if (subjects[0].name.toLowerCase() === "dsge_prior_weight")
    return void (data.obstacle ??= { message: "saddlepath does not have DSGE-VAR models.", at });
  if (
    !subjects.every((subject) =>
      names.require(subject, prefix ? ["shock", "variable"] : ["parameter"], prefix ?? block),
    )
  )
    return undefined;
  const [first, second = first] = subjects.map(({ name }) => name);
  const unobserved = [first, second].find((name) => names.kindOf(name) === "variable" && !data.observed.includes(name));
  if (unobserved && data.observed.length > 0)
    return void problems.error("misplaced-name", `${unobserved} is not in varobs, so it has no measurement error.`, at);
  if (prefix === "corr" && (first === second || names.kindOf(first) !== names.kindOf(second)))
    return void problems.error(
      "misplaced-name",
      "corr takes two different shocks, or two different observed variables.",
      at,
    );
  return [prefix ? `${prefix} ${subjects.map(({ name }) => name).join(", ")}` : first, fields.slice(count)];
}

const isSameName = (a: string, b: string): boolean => a === b || a === b.replace(/^corr (\S+), (\S+)$/, "corr $2, $1");

/** An empty field, or NaN, leaves the entry as it is. */
function fill(
  program: ProgramBuilder,
  entry: Open<EstimatedEntry>,
  keys: readonly (typeof VALUE_FIELDS | typeof PRIOR_FIELDS)[number][],
  fields: Row["fields"],
): void {
  fields.forEach((field, k) => {
    const value = field ? heldValue(program, field, `${entry.name.replace(/\W+/g, "_")}_${keys[k]}`) : NaN;
    if (!Number.isNaN(value)) entry[keys[k]] = value;
  });
}

function addEstimated(program: ProgramBuilder, name: string, fields: Row["fields"], at: number): void {
  const {
    data,
    context: { problems },
  } = program;
  const shapeOf = (field: Expression | null): PriorShape | undefined =>
    field?.type === "name" ? PRIOR_SHAPES.get(field.name.toLowerCase()) : undefined;
  const misspelt = fields.find((field) => field?.type === "name" && /_pdf$/i.test(field.name) && !shapeOf(field)) as
    Name | undefined;
  if (misspelt)
    return problems.error(
      "syntax",
      `There is no prior "${misspelt.name}".${didYouMean(misspelt.name, PRIOR_SHAPES.keys())}`,
      misspelt.at,
    );
  const place = fields.findIndex(shapeOf);
  const [values, numbers] = place < 0 ? [fields, []] : [fields.slice(0, place), fields.slice(place + 1)];
  if (values.length === 2 || values.length > 3)
    return problems.error(
      "syntax",
      `${name} may be followed by a first value, or by that and two bounds, and then by a prior.`,
      at,
    );
  if (place >= 0 && (numbers.length < 2 || numbers.length > PRIOR_FIELDS.length))
    return problems.error(
      "syntax",
      "A prior takes a mean and a standard deviation, and then at most two ends and a scale.",
      at,
    );
  if (data.estimated.some((other) => isSameName(other.name, name)))
    return problems.error("duplicate-name", `${name} is estimated twice.`, at);
  const entry: Partial<Open<EstimatedEntry>> & { name: string } = { name };
  fill(program, entry as Open<EstimatedEntry>, VALUE_FIELDS, values);
  entry.prior = shapeOf(fields[place]);
  fill(program, entry as Open<EstimatedEntry>, PRIOR_FIELDS, numbers);
  data.everEstimated.add(name);
  data.estimated.push({ ...entry, at: program.position(at) });
}

/** A second block replaces the first in Dynare 5. Dynare 6 adds it, and refuses a name that is in both. */
function replacesEarlierBlock({ data, context }: ProgramBuilder, names: readonly string[], at: number): boolean {
  if (data.estimated.length === 0) return false;
  if (data.estimated.some((entry) => names.some((name) => isSameName(name, entry.name)))) return true;
  const message = data.isListUsed
    ? "As in Dynare 5, this block replaces the one that the last estimation used. Dynare 6 would add to it."
    : "As in Dynare 6, this block adds to the one before. Dynare 5 would replace it.";
  context.problems.warning("estimated-blocks", message, at, "Write one block, or give this one the option overwrite.");
  return data.isListUsed;
}

const CHANGED_FIELDS = {
  estimated_params_init: ["start"],
  estimated_params_bounds: ["lower", "upper"],
  estimated_params_remove: [],
} as const;

export function readEstimated(program: ProgramBuilder, { name: block, options, entries, at: blockAt }: RowBlock): void {
  const {
    data,
    context: { problems },
    machine,
  } = program;
  const { overwrite, useCalibration } = program.options<{ overwrite: boolean; useCalibration: boolean }>(
    block === "estimated_params"
      ? { overwrite: flag({ overwrite: true }) }
      : block === "estimated_params_init"
        ? { use_calibration: flag({ useCalibration: true }) }
        : {},
    options,
  );
  if (machine.undecided > 0)
    data.obstacle ??= { message: `${block} stands in a branch that depends on numbers.`, at: blockAt };
  const subjects = entries.map((row) => subjectOf(program, row, block));
  if (block === "estimated_params") {
    if (
      overwrite ||
      replacesEarlierBlock(
        program,
        subjects.flatMap((subject) => subject?.[0] ?? []),
        blockAt,
      )
    )
      [data.estimated, data.useCalibration] = [[], false];
    data.isListUsed = false;
  }
  data.useCalibration ||= useCalibration === true;
  for (const [k, row] of entries.entries()) {
    const [name, fields] = subjects[k] ?? [];
    if (!name || !fields) continue;
    if (block === "estimated_params") {
      addEstimated(program, name, fields, row.at);
      continue;
    }
    const keys = CHANGED_FIELDS[block as keyof typeof CHANGED_FIELDS];
    const place = data.estimated.findIndex((entry) => isSameName(entry.name, name));
    if (fields.length !== keys.length)
      problems.error("syntax", `A line of ${block} has ${counted(keys.length, "value")} after its name.`, row.at);
    else if (place < 0)
      problems.warning(
        "not-estimated",
        `${name} is not in estimated_params above, so this line has no effect.`,
        row.at,
      );
    else if (keys.length === 0) data.estimated.splice(place, 1);
    else fill(program, (data.estimated[place] = { ...data.estimated[place] }), keys, fields);
  }
}

/** A slope follows the parameters while they are estimated, so it stays an expression. */
export function readTrends(program: ProgramBuilder, { entries }: RowBlock): void {
  const {
    data,
    context: { names, problems },
  } = program;
  for (const {
    prefix,
    fields: [line, ...more],
    at,
  } of entries) {
    if (prefix || line?.type !== "call" || line.args.length !== 1 || more.length > 0)
      problems.error("syntax", "A line of observation_trends reads: y (slope);", at);
    else if (!names.require(line, ["variable"], "observation_trends")) continue;
    else if (!data.observed.includes(line.name))
      problems.warning("misplaced-name", `As in Dynare, this trend has no effect: ${line.name} is not in varobs.`, at);
    else {
      const failure = caught(() => data.trends.set(line.name, program.value(line.args[0])));
      if (
        failure ||
        symbolsOf([data.trends.get(line.name)!]).some(({ kind }) => kind !== "parameter") ||
        data.hasCommands
      )
        data.obstacle ??= {
          message: "A trend must be a function of the parameters alone, and stand before the commands that read data.",
          at,
        };
    }
  }
}

export function readShockGroups(program: ProgramBuilder, { options, entries }: ShockGroupsBlock): void {
  const { names, problems } = program.context;
  const { name = "default" } = program.options<{ name: string }>({ name: textual("name") }, options);
  const seen = new Set<string>();
  const groups = new Map<string, string[]>();
  for (const group of entries) {
    for (const shock of group.shocks.filter((own) => names.require(own, ["shock"], "shock_groups"))) {
      if (seen.has(shock.name))
        problems.error("duplicate-name", `${shock.name} is in two groups, so it would count twice.`, shock.at);
      seen.add(shock.name);
      groups.set(group.name, [...(groups.get(group.name) ?? []), shock.name]);
    }
  }
  program.data.groups.set(name, [...groups]);
}

/** A line of a `shocks` block about observed variables. */
export function readMeasurementError(program: ProgramBuilder, entry: Exclude<ShockEntry, { type: "path" }>): void {
  const {
    data,
    context: { problems },
    machine,
  } = program;
  const [first, second] = [entry.shock.name, ("other" in entry ? entry.other : entry.shock).name];
  const unobserved = [first, second].find((name) => !data.observed.includes(name));
  if (unobserved)
    return problems.note(
      "measurement-error",
      `${unobserved} is not in varobs, so its measurement error is passed over.`,
      entry.shock.at,
    );
  if (machine.undecided > 0)
    data.obstacle ??= {
      message: "This measurement error stands in a branch that depends on numbers.",
      at: entry.shock.at,
    };
  const value = heldValue(program, entry.value, `${first}_error`);
  if (first === second)
    caught(() => noteSources(program, `stderr ${first}`, program.value(entry.value), entry.shock.at));
  data.errors.push([
    entry.type === "correlation" ? entry.type : "covariance",
    first,
    second,
    entry.type === "stderr" ? machine.math.multiply(value, value) : value,
  ]);
}

/** All that a command which reads data must be told. */
export function observationOf(program: ProgramBuilder): Symbolic<Observation> {
  const { data, settings } = program;
  const { observed, estimated, useCalibration, errors, correlations, sources } = data;
  const isEstimated = (name: string): boolean => estimated.some((entry) => entry.name === name);
  const derived = [...sources].flatMap(([name, { from, at }]) => {
    const source = isEstimated(name) || settings.computedParameters.has(name) ? undefined : [...from].find(isEstimated);
    return source ? [[name, source, program.position(at)] as const] : [];
  });
  const unlessEmpty = <Item>(list: readonly Item[]): Item[] | undefined => (list.length > 0 ? [...list] : undefined);
  return {
    observed,
    estimated: unlessEmpty(estimated),
    useCalibration: useCalibration || undefined,
    errors: unlessEmpty(errors),
    correlations: unlessEmpty(correlations),
    derived: unlessEmpty(derived),
    announced: unlessEmpty(settings.announced),
  };
}

/** `shocks(overwrite)`. */
export function forgetCovariances({ data }: ProgramBuilder): void {
  data.correlations = [];
  if (data.errors.length > 0)
    data.errors.push(
      ...data.observed.flatMap((first, i) =>
        data.observed.slice(i).map((second) => ["covariance", first, second, 0] as const),
      ),
    );
}
