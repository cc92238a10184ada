// How the modules behind `zbms curves` give a location to the host.
import { UNREACHABLE_MM } from '../supervision/braking-curve';

/** The distance before the target, or -1 where the brake cannot stop the train. */
export function beforeTargetMm(locationMm: i64): i32 {
  return locationMm <= -UNREACHABLE_MM ? -1 : <i32>-locationMm;
}
