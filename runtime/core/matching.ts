/**
 * A largest matching of equations to variables, by augmenting paths. `candidates[i]` are the variables that equation i
 * could determine. Returns each equation's variable, or −1.
 */
export function matchEquations(candidates: readonly (readonly number[])[], variableCount: number): Int32Array {
  const variableOf = new Int32Array(candidates.length).fill(-1);
  const equationOf = new Int32Array(variableCount).fill(-1);
  const reachedFrom = new Int32Array(variableCount);
  const reachedIn = new Int32Array(variableCount).fill(-1);

  function findFreeVariable(start: number): number {
    const queue = [start];
    for (const equation of queue) {
      for (const variable of candidates[equation]) {
        if (reachedIn[variable] === start) continue;
        reachedIn[variable] = start;
        reachedFrom[variable] = equation;
        if (equationOf[variable] < 0) return variable;
        queue.push(equationOf[variable]);
      }
    }
    return -1;
  }

  for (let start = 0; start < candidates.length; start++) {
    for (let variable = findFreeVariable(start); variable >= 0;) {
      const equation = reachedFrom[variable];
      const released = variableOf[equation];
      variableOf[equation] = variable;
      equationOf[variable] = equation;
      variable = released;
    }
  }
  return variableOf;
}
