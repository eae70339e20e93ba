export declare const variables: readonly string[];
export declare const shocks: readonly string[];
export type Variable = (typeof variables)[number];
export type Shock = (typeof shocks)[number];

/** The values that the model was solved at. To change one, export it again. */
export declare const parameters: Readonly<Record<string, number>>;
export declare const steadyState: Readonly<Record<Variable, number>>;

/** The declared variables, then those added for long leads and lags. */
export declare const ALL: readonly (readonly [name: string, steadyState: number])[];
/** The places in ALL that each name in `initialState` sets: to its value, or to the logarithm of that. */
export declare const PLACES: readonly (readonly [name: string, place: number, inLogs?: boolean])[];
/** The lower Cholesky factor of the shocks' covariance matrix. A column is an impulse. */
export declare const IMPULSES: readonly (readonly number[])[];
/** Periods that a simulation from random draws throws away, unless told otherwise. */
export declare const BURN_IN: number;
export declare const IS_LINEAR: boolean;
