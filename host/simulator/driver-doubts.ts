// What a driver allows for wheels that are not the size that the speedometer and the unit take them to be.

/** ZBMS 17.6. In thousandths, so that the shares below are exact. */
const WHEEL_ERROR_PERMILLE = 20;

/** The share of a limit to cruise at: room for a speedometer that reads high, and a little more. */
export const CRUISE_SHARE = (1000 - WHEEL_ERROR_PERMILLE - 10) / 1000;

/** How much the unit's doubt of its position grows with each metre, ahead and behind together, with a reserve. */
export const doubtPerM = (reservePermille: number): number => (2 * WHEEL_ERROR_PERMILLE + reservePermille) / 1000;
