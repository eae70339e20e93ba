import type { Label } from "../../runtime/core/model.js";
import { didYouMean } from "../../runtime/core/names.js";
import type { Problems } from "../parse/problems.js";
import type { Name } from "../parse/syntax.js";

export type DeclaredKind = "variable" | "shock" | "parameter" | "trend";

/** The declared names of a model. */
export class Names {
  readonly variables: string[] = [];
  readonly shocks: string[] = [];
  readonly parameters: string[] = [];
  /** They stand in equations as variables do, until the model is made stationary. */
  readonly trends: string[] = [];
  readonly labels = new Map<string, Label>();
  private readonly declared = new Map<string, { kind: DeclaredKind; at: number }>();

  /** `repetition` is what it is to declare a name twice as the same kind. */
  constructor(
    private readonly problems: Problems,
    private readonly repetition: "warning" | "error" = "warning",
  ) {}

  declare({ name, at }: Name, kind: DeclaredKind, label: Label = {}): void {
    const earlier = this.declared.get(name);
    if (earlier) {
      const message = `${name} is already declared as a ${earlier.kind}, on line ${this.problems.source.locate(earlier.at).line}.`;
      if (earlier.kind === kind && this.repetition === "warning") this.problems.warning("duplicate-name", message, at);
      else this.problems.error("duplicate-name", message, at);
      return;
    }
    this.declared.set(name, { kind, at });
    this[`${kind}s`].push(name);
    if (label.longName !== undefined || label.texName !== undefined) this.labels.set(name, label);
  }

  kindOf(name: string): DeclaredKind | undefined {
    return this.declared.get(name)?.kind;
  }

  declaredAt(name: string): number | undefined {
    return this.declared.get(name)?.at;
  }

  /** Whether the name is declared as one of these kinds. If not, reports it, with `place` such as "initval". */
  require({ name, at }: Name, kinds: readonly DeclaredKind[], place: string): boolean {
    const kind = this.kindOf(name);
    if (kind === undefined) this.reportUndeclared({ name, at });
    else if (kinds.includes(kind)) return true;
    else
      this.problems.error("misplaced-name", `${name} is a ${kind}, but ${place} takes a ${kinds.join(" or a ")}.`, at);
    return false;
  }

  /** `others` are undeclared names that would have been right in that place. */
  reportUndeclared({ name, at }: Name, others: Iterable<string> = [], hint?: string): void {
    const suggestion = didYouMean(name, [...this.declared.keys(), ...others]);
    this.problems.error("undeclared-name", `"${name}" is not declared.${suggestion}`, at, hint);
  }
}
