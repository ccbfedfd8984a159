/** The options of a choice of modulus. */
export const MODULI = ([8, 128] as const).map((value) => ({ value, label: `${value}` }));
