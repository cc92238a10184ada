// What a unit still owes to a train that comes back to a place that it has left, or that has been restarted.
import { Mode } from '../../host/generated/frames.js';
import { releasing } from '../campaign/support.js';
import { groupsAt, holding, pointSection, run, signalAt, stopAt, tryDuties } from './support.js';

const brake = (build_up_s, deceleration_ms2) => ({ build_up_s, deceleration_ms2 });
const SLOW_CYCLE = { cycle_ms: 100 };
const longRun = (line, events, vehicle = {}) =>
  run(line, holding(18), events, { vehicle: { ...SLOW_CYCLE, ...vehicle }, max_time_s: 400 });

const REST = { at_rest: true, note: 'it stands' };
const RESTART = [{ after_s: 1, fault: 'power-loss' }, { after_s: 14, note: 'the unit is back' }];
/** The train runs on for some 15 m without a unit. */
const MOVED_UNSEEN = [
  { after_s: 1, isolation: true, ...holding(9) }, { after_s: 7, driver: 'stops' }, { at_rest: true, isolation: false },
];
/** A vehicle in rack operation would tell the judge of the rack by itself. */
const backwards = (kmh) => holding(kmh, { reverse: true, omits: ['change-over'] });
const setBack = (kmh, seconds) => [
  { after_s: 1, press: 'shunting' }, { after_s: 2, ...backwards(kmh) },
  { after_s: seconds, driver: 'stops' }, REST,
];
const turn = (kmh, seconds) =>
  [{ after_s: 1, cab: 'none' }, { after_s: 1, cab: 'b', ...holding(kmh) }, { after_s: seconds, driver: 'stops' }];

/** Racks of 100 m. The rear sets back well onto the first, and the antenna meets no order for it. */
const withRacks = (fromMs, events) => longRun(
  {
    ...pointSection('balises'),
    rack_sections: fromMs.map((from_m) => ({ from_m, to_m: from_m + 100, downhill_kmh: 15 })),
  },
  events, { length_m: 120, rack: { emergency: brake(0.5, 2.6), service: brake(1, 2) } },
);
const backToRack = (...before) => withRacks([150], [stopAt(430), REST, ...before, ...setBack(25, 23)]);
/** It leaves the second rack slowly, and then speeds up. */
const backFromSecondRack = (seconds) => withRacks([150, 450], [
  stopAt(445), REST, { after_s: 1, press: 'shunting' }, { after_s: 2, ...holding(9, { reverse: true }) },
  { after_s: 20, ...backwards(25) }, { after_s: seconds, driver: 'stops' },
]);
const noBrakeInSh = () => releasing(({ mode }) => mode === Mode.SH);

const backToSite = (frontM, seconds) => longRun(
  { temporary_restrictions: [{ from_m: 150, to_m: 200, kmh: 5 }], ...groupsAt(110, 900) },
  [{ at_m: 105, ...holding(5) }, { at_m: 260, ...holding(18) }, stopAt(frontM), REST, ...setBack(18, seconds)],
);
const turnAfterSite = (direction) => longRun(
  { temporary_restrictions: [{ from_m: 150, to_m: 200, kmh: 5, direction }], ...groupsAt(110, 900) },
  [{ at_m: 105, ...holding(5) }, stopAt(290), REST, ...turn(18, 25)],
);

/** It sets back until its rear alone is over the border, and then leads with that end towards stop magnets. */
const backToBorder = (pointFromM, ...before) => longRun(
  {
    ...pointSection('magnets', pointFromM, 300), signals: [signalAt(220, { direction: 'down' })],
    ...groupsAt(...(pointFromM ? [pointFromM] : []), 300, 900),
  },
  [stopAt(410), REST, ...before, ...setBack(9, 40), ...turn(15, 18)],
  { length_m: 80, zbms: { entry: { supervision: 'continuous' } } },
);
const noBrakeInCabB = () => releasing(({ activeCab, mode }) => activeCab === 2 && mode !== Mode.SB);

const beyondAuxiliary = (aspect, ...events) => longRun(
  { signals: [signalAt(150, { aspect }), signalAt(900, { aspect: 'proceed' })], ...groupsAt(147, 300, 897) },
  [...events, { at_m: 320, ...holding(50) }, stopAt(450)],
);
const GOES_OUT = { at_m: 170, signal: 'S150', aspect: 'stop' };
const IN_SH = [{ at_m: 120, press: 'shunting' }, GOES_OUT, { at_m: 180, press: 'shunting' }];
const RESTARTED = [GOES_OUT, stopAt(180), REST, ...RESTART, { after_s: 1, ...holding(18) }];

tryDuties([
  [
    'rack-speed', 'setting back onto a rack after a restart', backToRack(...RESTART),
    'after a movement that the unit did not see', backToRack(...MOVED_UNSEEN, ...RESTART), noBrakeInSh,
  ],
  [
    'rack-speed', 'setting back onto the rack before the last', backFromSecondRack(15),
    'between the two', backFromSecondRack(4), noBrakeInSh,
  ],
  [
    'work-site', 'setting back into one', backToSite(300, 20),
    'from more than 450 m beyond it', backToSite(800, 125), noBrakeInSh,
  ],
  ['work-site', 'turning after one', turnAfterSite('both'), 'for one of the other direction', turnAfterSite('up')],
  [
    'magnet-trip', 'behind a border that the train has set back to after a restart', backToBorder(150, ...RESTART),
    'after a movement that the unit did not see', backToBorder(150, ...MOVED_UNSEEN, ...RESTART), noBrakeInCabB,
  ],
  [
    'magnet-trip', 'behind a border that the train has set back to', backToBorder(150),
    'where the unit was set to the wrong kind before it', backToBorder(0), noBrakeInCabB,
  ],
  [
    'auxiliary-speed', 'from the next group after SH', beyondAuxiliary('auxiliary', ...IN_SH),
    'beyond a signal that was clear', beyondAuxiliary('proceed', ...IN_SH),
  ],
  [
    'auxiliary-speed', 'from the next group after a restart', beyondAuxiliary('auxiliary', ...RESTARTED),
    'once the signal has cleared',
    beyondAuxiliary('auxiliary', ...RESTARTED, { at_m: 250, signal: 'S150', aspect: 'proceed' }),
  ],
]);
