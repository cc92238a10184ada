// The few functions of the firmware through which every brake is commanded and every limit is lowered. The places
// that lead to them are found from here.

export interface Command {
  /** A limit acts later than the call that sets it, and may never act at all. */
  kind: 'brake' | 'limit';
  /** AssemblyScript to put before its body. `__isRemoved()` says whether the removed place has led here. */
  prologue: string;
}

const SKIP = 'if (__isRemoved()) return;';

/** By class and method. One that the firmware no longer has is an error. */
export const COMMANDS: Readonly<Record<string, Command>> = {
  'Reactions.applyEmergencyBrake': { kind: 'brake', prologue: SKIP },
  'failSystem': { kind: 'brake', prologue: SKIP },
  'Onboard.orderTrip': { kind: 'brake', prologue: SKIP },
  'Brakes.demandService': { kind: 'brake', prologue: 'if (isWanted && __isRemoved()) return;' },
  'SpeedLimit.lowerTo': { kind: 'limit', prologue: 'if (__isRemoved(other.permittedMmS)) return;' },
  // Its callers go on to use the row, so it is only put out of reach.
  'Restrictions.add': {
    kind: 'limit', prologue: 'if (__isRemoved(min(limit.permittedMmS, limit.emergencyMmS))) fromMm = toMm = FAR_MM;',
  },
};

/** A function that hands on a parameter of such a name to a command is a command too. */
export const HANDED_ON = ['reason', 'cause', 'limit', 'approach', 'speedMmS'];

/** Calls that only end a brake, or that can give no more than a warning. */
export const NO_COMMAND = /NO_CURVE, Reason\.None|demandService\([\w.]+, false,|min\(exceeded, Curve\.Warning\)/;

/** Assignments that apply a brake without a call. */
export const BRAKE_ASSIGNMENT = /isServiceBraking = true|&= .*Released|outputs = 0/;

/** A descent lowers every curve over it. It cannot be left out, so it is halved. */
export const DESCENTS = { function: 'Gradients.add', text: 'half of each descent', change: 'ppm = max(ppm, ppm / 2);' };

/** These must be caught with ZBMS, whatever the share of the rest. Each is matched against the name of a place. */
export const ESSENTIALS: Readonly<Record<string, RegExp>> = {
  'descents': /half of each descent/,
  'departure prevention': /DepartureAgainstLoop/,
  'roll-back': /Reason\.RollBack/,
  'missed change-over': /zbms\/.*applyEmergencyBrake\(.*(mismatch|ChangeOver)/,
  'movement in stand-by': /Reason\.MovedInStandBy/,
  'stop if shunting': /zbms\/.*StopIfShunting/,
  'running onto a loop at stop in SR': /applyEmergencyBrake\(ZbmsReason\.LoopAtStop/,
  'rack speed without line data': /zbms\/.*lowerTo\(.*fallbackMmS/,
};
