// A first line `// --+ options: … +--` holds what would follow the file's name in a call of dynare.

import { didYouMean } from "../../runtime/core/names.js";
import type { Problems } from "./problems.js";

/** Options that steer Dynare's own output, or how it writes its code. */
const WITHOUT_EFFECT =
  `noclearall onlyclearglobals debug notmpterms savemacro linemacro nolinemacro noemptylinemacro nolog output
  language params_derivs_order nowarn notime transform_unary_ops json jsonstdout jsonderivsimple warn_uninit console
  nograph nointeractive nopathchange nopreprocessoroutput mexext matlabroot parallel conffile parallel_slave_open_mode
  parallel_follower_open_mode parallel_test parallel_use_psexec nostrict fast minimal_workspace compute_xrefs stochastic
  use_dll nocommutativity`.split(/\s+/);
/** Under these Dynare stops before it computes anything. */
const STOP_EARLY = ["onlymacro", "onlymodel", "onlyjson"];
const CHANGE_THE_MODEL = ["exclude_eqs", "include_eqs"];

/** Its options. Brackets and quotes keep spaces inside one. */
export function firstLineWords(text: string): string[] {
  const [, options = ""] = /^\s*\/\/\s*--\+\s*options:(.*?)\+--/.exec(text.slice(0, 2000)) ?? [];
  return options.match(/(?:\[[^\]]*\]|"[^"]*"|\([^)]*\)|[^\s,])+/g) ?? [];
}

/** Refuses the options that we would otherwise ignore. Later stages read `-D`, `-I` and the choice of equations. */
export function checkFirstLine(problems: Problems): void {
  const { text } = problems.source;
  for (const word of firstLineWords(text).filter((option) => !/^-[DI]/.test(option))) {
    const [name] = word.split("=");
    const at = text.indexOf(word);
    if (STOP_EARLY.includes(name)) {
      problems.note("first-line", `Under ${name} Dynare computes nothing; saddlepath runs the file.`, at);
    } else if (![...WITHOUT_EFFECT, ...CHANGE_THE_MODEL].includes(name)) {
      const suggestion = didYouMean(name, [...WITHOUT_EFFECT, ...STOP_EARLY, ...CHANGE_THE_MODEL]);
      problems.error("syntax", `Dynare has no option "${name}".${suggestion}`, at);
    }
  }
}
