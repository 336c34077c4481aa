/** When a fit is doubted. The batch solver leaves such a dataset to the general one, so both go by these. */

/** Below this a least-squares fit has failed. */
export const LEAST_R_SQUARED = 0.3;
/** Residuals have structure only if neighbours correlate by more than this. */
export const MOST_CORRELATION = 0.1;
/** A nonlinear parameter with a larger error, as a share of its value, may have an asymmetric one. */
export const MOST_RELATIVE_ERROR = 0.25;

/** Squared residuals below this share of y's are rounding, whose structure means nothing. */
export const isExactFit = (squares: number, totalSquares: number): boolean => squares <= 1e-20 * totalSquares;

/** A chi-square with a smaller chance contradicts the known variance. */
const LEAST_CHANCE = 1e-3;
export const isChiSquareTooLarge = (pValue: number): boolean => pValue < LEAST_CHANCE;
export const isChiSquareTooSmall = (pValue: number): boolean => pValue > 1 - LEAST_CHANCE;

/** Structure starts a search at this normal quantile, a chance of 0.1%. A search is dear, so a doubt takes less. */
const SEARCH_Z = 3.09;
/** The correlation of neighbouring residuals above which a better minimum is sought. */
export const searchCorrelation = (points: number): number =>
  Math.max(MOST_CORRELATION, SEARCH_Z / Math.sqrt(points + 2));
