/** In this model, the policies give every variable. */
export const follow: (inputs: Float64Array, levels: Float64Array) => void = () => {};
