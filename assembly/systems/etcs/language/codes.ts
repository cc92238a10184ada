// Numbers of the radio language (SUBSET-026 7.5.1, 8.5).
import { Mode } from '../../../generated/frames';

/** NID_MESSAGE to the train. */
export const enum FromRbc {
  StaffResponsible = 2, Authority = 3, TripExitRecognised = 6, TrainDataAcknowledged = 8, ConditionalStop = 15,
  UnconditionalStop = 16, StopRevoked = 18, General = 24, ShuntingRefused = 27, ShuntingAuthorised = 28, Version = 32,
  ShiftedAuthority = 33, TerminationAcknowledged = 39, TrainRejected = 40, CoordinatesAssigned = 45,
}

/** NID_MESSAGE to the RBC. */
export const enum ToRbc {
  TrainData = 129, ShuntingRequest = 130, AuthorityRequest = 132, PositionReport = 136, Acknowledgement = 146,
  StopAcknowledged = 147, EndOfMission = 150, NoCompatibleVersion = 154, Initiation = 155, Termination = 156,
  StartOfMission = 157, Established = 159,
}

/** M_MODE by `Mode`. NP is never reported. */
const MODE_CODES = memory.data<u8>([6, 5, 6, 11, 3, 2, 0, 4, 10, 9, 1, 12, 7, 8, 14]);

export function modeCode(mode: Mode): i32 {
  return <i32>load<u8>(MODE_CODES + <usize>mode);
}
