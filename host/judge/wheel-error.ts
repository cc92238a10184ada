// How far the judge lets a unit mismeasure because of its wheels.

/** ZBMS 17.6. */
export const ALLOWED_WHEEL_ERROR_PERCENT = 2;
