// Each checker passes the release module, and fails the same run once a fault is planted in the unit.
import { expect, it } from 'vitest';
import { InputFrame, InputMessage, Mode, Output } from '../../host/generated/frames.js';
import { readMessages } from '../../host/protocol/frames/messages.js';
import { UnitFailure } from '../../host/simulator/target.js';
import { BRAKES_RELEASED, plantedUnit, releasing, signalAt, verdict } from './support.js';

const heedless = [
  { at_m: 600, driver: 'heedless' }, { at_s: 0, fault: 'service-brake-fails' },
  { at_s: 0, fault: 'wheel-diameter-error', percent: 2 },
];
const AT_SIGNAL = {
  line: { signals: [signalAt(1500, { aspect: 'stop' })] }, events: [{ at_m: 600, driver: { hold_kmh: 60 } }],
};
const OVER_LIMIT = { line: { speed_limits: [{ from_m: 0, kmh: 40 }] }, events: heedless };
const BEFORE_LIMIT = {
  line: { speed_limits: [{ from_m: 0, kmh: 80 }, { from_m: 1500, kmh: 30 }] },
  events: [{ at_m: 600, driver: { hold_kmh: 70 } }],
};
const wheelsOff = (percent) => ({ events: [{ at_s: 0, fault: 'wheel-diameter-error', percent }] });
const NOISY = { events: [{ at_m: 300, fault: 'bit-errors', bits: 40 }] };

const neverBrakes = () => ({ after: (output) => (output.outputs |= Output.EmergencyReleased) });
const onlyTrips = () => releasing(({ mode }) => mode === Mode.FS);

function brakesLate(cycles) {
  let dueCycles = 0;
  return {
    after(output) {
      dueCycles = output.outputs & Output.EmergencyReleased ? 0 : dueCycles + 1;
      if (output.mode === Mode.FS && dueCycles <= cycles) output.outputs |= Output.EmergencyReleased;
    },
  };
}

/** Its brake comes only where the limit begins. */
const ignoresCurves = () => releasing(({ referenceGroup }) => referenceGroup % 16_384 < 5);
const releasesAtWalkingPace = () => releasing(({ mode, speedMmS }) => mode === Mode.FS && Math.abs(speedMmS) < 1000);

const noDoubt = () => ({
  after(output) {
    [output.frontMinMm, output.frontMaxMm] = [output.frontMm - 2100, output.frontMm + 2100];
  },
});

/** It counts from the next group whether or not that could be read. */
function takesNoise() {
  let [heard, lastGroup] = [false, 0];
  return {
    before(input, bytes) {
      const messages = readMessages(bytes, InputFrame.BYTES, input.lengthBytes);
      heard = messages.some(({ type, channel }) => type === InputMessage.Balise && channel === 1);
    },
    after(output) {
      if (heard && lastGroup % 16_384 === 1) output.referenceGroup = lastGroup + 1;
      if (!heard) lastGroup = output.referenceGroup;
    },
  };
}

const alwaysBrakes = () => ({ after: (output) => (output.outputs &= ~BRAKES_RELEASED) });
const readsFast = () => ({
  before(input) {
    for (const wheel of [input.wheels(0), input.wheels(1)]) wheel.count = Math.floor(wheel.count * 1.3);
  },
  after(output) {
    [output.frontMinMm, output.frontMaxMm] = [-(2 ** 31), 2 ** 31 - 1];
  },
});
const deaf = () => ({ before: (input) => input.sequence > 10 && (input.lengthBytes = InputFrame.BYTES) });
const traps = () => ({
  after(output) {
    if (output.speedMmS > 10_000) throw new UnitFailure('unreachable');
  },
});

it.each([
  ['brakes only at the signal itself', 'protection danger-point', AT_SIGNAL, onlyTrips],
  ['never brakes', 'protection no-brake', OVER_LIMIT, neverBrakes],
  ['brakes 0.2 s late', 'protection no-brake', OVER_LIMIT, () => brakesLate(10)],
  ['ignores the curve to a limit', 'protection overspeed', BEFORE_LIMIT, ignoresCurves],
  ['has no doubt of wheels that are too large', 'position ahead', wheelsOff(2), noDoubt],
  ['has no doubt of wheels that are too small', 'position behind', wheelsOff(-2), noDoubt],
  ['releases its brake at walking pace', 'brake-release moving', OVER_LIMIT, releasesAtWalkingPace],
  ['takes a group from noise', 'telegram group', NOISY, takesNoise],
  ['always brakes', 'careful-driver at-rest', {}, alwaysBrakes],
  ['brakes a driver who keeps to the limit', 'careful-driver ceiling-speed', {}, readsFast],
  ['reads no balise, and so stays in SR', 'duty kind-of-supervision', {}, deaf],
  ['traps', 'trap trap', {}, traps],
])('a unit that %s breaks the rule "%s"', (_, rule, keys, fault) => {
  expect(verdict(keys, plantedUnit({})).violations).toEqual([]);
  expect(verdict(keys, plantedUnit(fault())).violations).toContain(rule);
});
