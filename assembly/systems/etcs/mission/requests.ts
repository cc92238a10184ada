// What the rules can ask of the mode machine. modes.ts has the tables that settle it.
import { Shared } from '../../../unit/mode-machine';

export const enum Request {
  /** The sleeping input is on, at rest and with both desks closed */
  Sleeping = Shared.FirstOwn,
  /** The sleeping input is off, at rest */
  SleepingEnds,
  /** The driver chooses NL at rest, with the non-leading contact closed */
  NonLeadingChosen,
  /** The driver chooses SH at rest, in level 0 or 1 */
  ShuntingChosen,
  /** The RBC grants the driver's request for SH, at rest */
  ShuntingGranted,
  /** The driver leaves SH, at rest */
  ShuntingEnds,
  /** The driver acknowledges SR after Start */
  StartInSr,
  /** The driver acknowledges UN after Start */
  StartInUn,
  /** The driver chooses override, slowly enough and with valid entries; in SB in level 2 only, in PT not in level 0 */
  Override,
  /** The driver chooses RV, at rest in a reversing area */
  Reversing,
  /** The level is 0 */
  Level0,
  /** The level is 1 or 2, and the override is active in place of an authority */
  LevelWithOverride,
  /** An authority is on board, and its mode profile asks for no mode here */
  Authority,
  /** The safe front enters an OS area, or the driver acknowledges it */
  OnSightArea,
  /** The safe front enters an LS area, or the driver acknowledges it */
  LimitedArea,
  /** The safe front enters an SH area, or the driver acknowledges it */
  ShuntingArea,
  /** A rule has ordered a trip */
  Trip,
  /** The driver acknowledges the trip, at rest */
  TripAcknowledged,
}
