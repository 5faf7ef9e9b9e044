/**
 * What a number in a hot loop holds until it is first computed. It is not 0, as V8 would store that
 * as an integer, and throw away its compiled code when the first fraction arrived.
 */
export const UNSET = NaN;
