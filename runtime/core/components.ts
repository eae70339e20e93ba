/**
 * The strongly connected components of a directed graph (Tarjan), each in rising order, and each after all those
 * that it points to.
 */
export function strongComponents(edges: readonly (readonly number[])[]): number[][] {
  const discovered = new Int32Array(edges.length).fill(-1);
  const lowest = new Int32Array(edges.length);
  const nextEdge = new Int32Array(edges.length);
  const assigned = new Uint8Array(edges.length);
  const pending: number[] = [];
  const components: number[][] = [];
  let clock = 0;

  for (let root = 0; root < edges.length; root++) {
    const path = discovered[root] < 0 ? [root] : [];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (discovered[node] < 0) {
        discovered[node] = lowest[node] = clock++;
        pending.push(node);
      }
      if (nextEdge[node] < edges[node].length) {
        const target = edges[node][nextEdge[node]];
        if (discovered[target] < 0) {
          path.push(target);
          continue;
        }
        if (!assigned[target]) lowest[node] = Math.min(lowest[node], lowest[target]);
        nextEdge[node]++;
        continue;
      }
      path.pop();
      if (lowest[node] !== discovered[node]) continue;
      const component = pending.splice(pending.lastIndexOf(node));
      for (const member of component) assigned[member] = 1;
      components.push(component.sort((a, b) => a - b));
    }
  }
  return components;
}
