// The keys that a display may hold down, and the scenario event that each change of them stands for.
import { RADIO_KEY_WORDS } from '../../generated/radio.js';
import type { Scenario, ScenarioEvent } from '../../railway/scenario.js';
import { systemNamed } from '../../systems/index.js';

const RADIO = 'radio-';
/** Letting go of the talk key stands for `listen`, so a display that vanishes frees the speech channel. */
const RADIO_KEYS = [...Object.values(RADIO_KEY_WORDS).filter((word) => word !== 'listen'), ...'0123456789'];

export function keysOf({ system, vehicle }: Scenario): string[] {
  return [...systemNamed(system).cab.keys, ...(vehicle.radio ? RADIO_KEYS.map((word) => RADIO + word) : [])];
}

/** Both lists are in the order of `keysOf`. Undefined if neither the unit nor the radio need know. */
export function keyEvent(before: readonly string[], held: readonly string[]): ScenarioEvent | undefined {
  const ofUnit = (keys: readonly string[]): string[] => keys.filter((key) => !key.startsWith(RADIO));
  const strokes = held.filter((key) => key.startsWith(RADIO) && !before.includes(key))
    .map((key) => key.slice(RADIO.length));
  if (before.includes(`${RADIO}talk`) && !held.includes(`${RADIO}talk`)) strokes.push('listen');
  const event = {
    ...(ofUnit(before).join() !== ofUnit(held).join() && { hold: ofUnit(held) }),
    ...(strokes.length > 0 && { radio_keys: strokes }),
  };
  return Object.keys(event).length > 0 ? event : undefined;
}
