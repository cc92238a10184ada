// Tries a duty of ETCS, the Italian systems, the radio or failed protection on units with planted faults.
import { expect, it } from 'vitest';
import { MessageHeader, Mode, Output, OutputFrame, OutputMessage } from '../../host/generated/frames.js';
import { outputMessages } from '../../host/protocol/frames/output.js';
import { BRAKES_RELEASED, plantedUnit, verdict } from '../campaign/support.js';

/** It gives no brake while `isFaulty` holds, but still cuts the traction wherever the real unit does. */
export const unbraked = (isFaulty = ({ mode }) => mode !== Mode.SL && mode !== Mode.NP) => () => ({
  after(output) {
    if (isFaulty(output)) output.outputs |= BRAKES_RELEASED & ~Output.TractionAllowed;
  },
});

/** It neither brakes nor cuts the traction in these modes. */
export const careless = (...modes) => () => ({
  after(output) {
    if (modes.includes(output.mode)) output.outputs |= BRAKES_RELEASED;
  },
});

/** `edit` gets the payload of each output message of this type. */
export const editing = (type, edit) => () => ({
  after(output) {
    const bytes = new Uint8Array(output.view.buffer, output.view.byteOffset + output.base, output.lengthBytes);
    let offset = OutputFrame.BYTES;
    for (const { type: found, payload: { length } } of outputMessages(output)) {
      offset += MessageHeader.BYTES;
      if (found === type) edit(bytes.subarray(offset, offset + length));
      offset += 4 * Math.ceil(length / 4);
    }
  },
});

/** Its records of this `EventKind` become those of another. */
export const unrecorded = (kind) => editing(OutputMessage.LogRecord, (record) => record[1] === kind && (record[1] = 8));

export const holding = (hold_kmh, ...omits) => ({ driver: { hold_kmh, omits } });

/** A level line of 3 km on which the train starts at 100 m. */
export const runOf = (system) => (line, driver, events = [], more = {}) =>
  ({ system, line: { length_m: 3000, ...line }, start: { at_m: 100 }, ...driver, events, max_time_s: 90, ...more });

const broken = (keys, fault) =>
  verdict(keys, plantedUnit(fault(), keys.system === 'etcs' ? 'etcs' : 'italy')).violations;

/**
 * Rows of duty, the scenario that owes it, a near miss, and the fault. The real unit must pass the first scenario,
 * unless the duty is among `unmet`.
 */
export function tryDuties(rows, unmet = []) {
  it.each(rows)('%s fires on a faulty unit, and not in a near miss', (duty, owing, nearMiss, fault = unbraked()) => {
    expect(broken(owing, fault)).toContain(`duty ${duty}`);
    expect(broken(nearMiss, fault)).toEqual([]);
  });

  it.each(rows.filter(([duty]) => !unmet.includes(duty)))('the real unit does its duty %s', (_, owing) => {
    expect(verdict(owing).violations.filter((rule) => !rule.startsWith('careful-driver'))).toEqual([]);
  });
}
