// How far a wheel can be believed. docs/odometry.md has the table of the changes between these states.

/** Half the number is a rank: of two wheels, the one of the lower rank leads. */
export const enum Grip {
  /** It turns at the train's speed. */
  Rolling = 0,
  /** Under wheel-slide protection, and last seen coming back. The train is within the envelope of its recoveries. */
  Recovered = 2,
  /** The same, but last seen going into a slide, which may yet last. */
  Ramping = 3,
  /** It has left the train's speed by a measured ratio. */
  Stepped = 4,
  /** It is within 30 % of the train's speed, on either side. */
  Suspect = 5,
  /** It slides by more than 30 %, and says nothing. */
  Locked = 6,
  /** Pulses are missing that should have come. */
  Silent = 7,
}

/** The ratio of the wheel's speed to the train's, in 1/1024. */
export const ROLLING = 1024;
/** 30 % slide and slip, rounded outwards. */
export const DEEPEST_SLIDE = 716;
export const HIGHEST_SLIP = 1332;
