// The duties on and around a rack.
import { Output } from '../../host/generated/frames.js';
import { changing, holding, pointSection, run, stopAt, tryDuties } from './support.js';

const brake = (build_up_s, deceleration_ms2) => ({ build_up_s, deceleration_ms2 });
const vehicle = { rack: { emergency: brake(0.5, 2.6), service: brake(1, 2) } };

/** A rack from 150 to 350 m, by magnets unless the keys say otherwise. */
const withRack = (permille, driver, events, keys = pointSection('magnets')) => run({
  gradients: [{ from_m: 0, permille: 0 }, { from_m: 170, permille }, { from_m: 330, permille: 0 }],
  rack_sections: [{ from_m: 150, to_m: 350, downhill_kmh: 15, uphill_kmh: 25 }],
  ...keys,
}, driver, events, { vehicle, max_time_s: 260 });

const speedingOn = (permille, kmh) => withRack(permille, holding(11), [{ at_m: 200, ...holding(kmh) }, stopAt(300)]);
/** It climbs until its front is at about `frontM`, and turns. */
const turning = (frontM, kmh, seconds) => withRack(60, holding(15), [
  stopAt(frontM - 10), { at_rest: true, cab: 'none' }, { after_s: 1, cab: 'b', ...holding(kmh) },
  { after_s: seconds, driver: 'stops' },
]);
const forgetful = holding(11, { omits: ['change-over'] });
const changingAt = (afterS) =>
  withRack(-20, forgetful, [{ at_m: 143, note: 'asked' }, { after_s: afterS, regime: 'rack' }, stopAt(220)]);
const early = (at_m) => withRack(-20, forgetful, [{ at_m, regime: 'rack' }, stopAt(320)], {
  ...pointSection('magnets'), rack_sections: [{ from_m: 300, to_m: 350, downhill_kmh: 15 }],
});
const missedEntry = (untilM) => withRack(-20, holding(11), [
  { at_m: 125, fault: 'next-balise-group-missing' }, stopAt(untilM),
], { balises: [{ at_m: 110 }, { at_m: 137 }, { at_m: 360 }], linking: { reaction: 'none' } });
const asksForAdhesion = changing((output) => (output.outputs &= ~Output.RackRegime));

/** Only once the driver has changed ends. */
const forgetsOnTurning = changing((output) => output.activeCab === 2 && (output.outputs &= ~Output.RackRegime));

tryDuties([
  ['rack-speed', '14 km/h downhill without line data', speedingOn(-60, 14), 'uphill', speedingOn(60, 14)],
  ['rack-speed', '22 km/h uphill without line data', speedingOn(60, 22), 'at 20 km/h', speedingOn(60, 20)],
  ['rack-speed', 'turning with the rear on the rack', turning(375, 18, 20), 'before the rack', turning(480, 18, 12)],
  ['change-over', 'a change after 11 s', changingAt(11), 'after 9 s', changingAt(9)],
  ['change-over', 'a change that no order follows', early(110), 'within its time', early(215)],
  [
    'rack-regime', 'a rack in the line data whose group is missed', missedEntry(200),
    'before the rack', missedEntry(135), asksForAdhesion,
  ],
  [
    'rack-regime', 'turning with the rear on the rack', turning(375, 5, 5),
    'once the train has left it', turning(480, 5, 5), forgetsOnTurning,
  ],
]);
