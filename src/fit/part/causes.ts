// Why a part may differ from the whole. Each cause is a bit, so that doubts spread together.

/** A point that was left out could change the triangles. */
export const CUT = 1;
/** The surface overshoots the part's values, and the estimator judges overshoot by the range of all values. */
export const RANGE = 2;
/** The whole could settle a tie otherwise, since its tolerances follow its extent and its count of points. */
export const TIE = 4;
