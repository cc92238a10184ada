// What the planner of a line allows for worn or newly turned wheels.

/** A unit may measure distance and speed wrongly by this share (ZBMS 17.6). */
export const PLANNED_WHEEL_ERROR = 0.02;

/** The true speed over the measured one at most, rounded up to thousandths. */
export const TRUE_OVER_MEASURED = Math.ceil(1000 / (1 - PLANNED_WHEEL_ERROR)) / 1000;

/**
 * How far a unit's safe front may be off for each true metre run. It is a little more than the wheel error, because the
 * unit takes its allowance from a distance that it has mismeasured.
 */
export const ODOMETRY_DOUBT = 1 / (1 / PLANNED_WHEEL_ERROR - 2);
