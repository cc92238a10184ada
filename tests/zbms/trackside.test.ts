// Whole runs: what the trackside makes of a line file, and how a driver fares on it.
import { describe, expect, it } from 'vitest';
import { runScenario } from '../../host/jobs/run/run.js';
import { unpackTelegram } from '../../host/protocol/telegram/telegram.js';
import { consistOf } from '../../host/railway/consist.js';
import { Leu } from '../../host/systems/zbms/trackside/leu.js';
import { Plan } from '../../host/systems/zbms/trackside/plan.js';
import { VEHICLE } from '../support/zbms-rig.js';
import { UNBRAKED, passes, scenario } from '../support/zbms-runs.js';

const signal = (more) => ({ signals: [{ name: 'A', at_m: 1200, aspect: 'stop', ...more }] });

describe('signals', () => {
  it.each([-2, 2])('[ZBMS-7.7.2] a heedless driver stops before the danger point with ' +
    'wheels %i per cent off', (percent) => passes(
    { ...signal(), gradients: [{ from_m: 0, permille: -30 }] },
    {
      events: [
        { at_m: 0, fault: 'wheel-diameter-error', percent },
        { at_m: 600, fault: 'service-brake-fails', driver: { hold_kmh: 60 } },
      ],
      expect: { events: [{ event: 'emergency-brake', reason: 'stop-target' }], stops_between_m: [1150, 1240] },
    }));

  it.each([
    [5, 0, 80, 'normal'], [40, -45, 80, 'normal'], [15, 30, 100, 'normal'], [40, -20, 60, 'weak'],
    [200, -10, 100, 'weak'],
  ])('[ZBMS-7.7.2] the emergency curve alone keeps a train under full traction from a danger point ' +
    '%i m beyond, on %i per mille from %i km/h with the %s brake', (overlapM, permille, kmh, brake_model) => passes(
    {
      speed_limits: [{ from_m: 0, kmh }], gradients: [{ from_m: 0, permille }], length_m: 3000,
      signals: [{ name: 'A', at_m: 2400, danger_point_m: 2400 + overlapM, aspect: 'stop' }],
    },
    {
      train_data: { brake_model },
      events: [
        { at_m: 0, fault: 'wheel-diameter-error', percent: 2 },
        { at_m: 600, fault: 'service-brake-fails', driver: { hold_kmh: kmh, omits: ['reset'] } },
      ],
      expect: { events: [{ event: 'emergency-brake', reason: 'stop-target' }],
        stops_between_m: [2200, 2400 + overlapM] },
    }));

  it.each([[25, 0], [60, -40]])(
    '[ZBMS-18.13.2] the approach speed suits an overlap of %i m on %i per mille', async (overlapM, permille) => {
    const line = { ...signal({ danger_point_m: 1200 + overlapM }), gradients: [{ from_m: 0, permille }] };
    const { events } = await passes(line, {
      events: [{ at_m: 1150, driver: 'overlooks-signals' }],
      expect: { events: ['emergency-brake'], stops_between_m: [1170, 1200 + overlapM] },
    });
    expect(events.find(({ event }) => event === 'emergency-brake').speed_kmh).toBeGreaterThan(5);
  });

  it('a careful driver waits unwarned at one that has cleared, if its overlap leaves no approach speed', () => passes(
    signal({ danger_point_m: 1203 }),
    { events: [{ at_s: 200, signal: 'A', aspect: 'proceed' }], expect: { ...UNBRAKED, stops_between_m: [1165, 1200] } },
  ));

  it.each([[40, 'up', 1], [70, 'up', 1], [70, 'down', -1]])(
    '[ZBMS-7.7.3] a train that starts %i m before one runs in SR and is tripped there: %s', (gapM, direction, sign) =>
      passes(signal({ direction }), {
        vehicle: { ...VEHICLE, zbms: { reduced_kmh: 10 } },
        start: { at_m: 1200 - sign * gapM, direction },
        train_data: { brake_model: 'weak' },
        driver: { hold_kmh: 13 },
        expect: {
          events: [{ event: 'emergency-brake', reason: 'signal-passed-at-stop', mode: 'SR' }],
          never: [{ event: 'mode', mode: 'FS' }],
          stops_between_m: [1200, 1200 + sign * 40],
        },
      }));

  it.each(['stop', 'dark'])('a careful driver tripped by one that turns %s waits until it clears', async (aspect) => {
    const falls = { at_m: 1170, signal: 'A', aspect };
    const line = signal({ aspect: 'proceed' });
    await passes(line, { events: [falls], expect: { events: ['emergency-brake'], stops_between_m: [1200, 1400] } });
    await passes(line, { events: [falls, { after_s: 90, signal: 'A', aspect: 'proceed' }], expect: { arrives: true } });
  });

  it('[ZBMS-13.2.1] the telegrams follow the aspect', () => passes(signal(), {
    events: [{ at_s: 200, signal: 'A', aspect: 'proceed' }],
    expect: { ...UNBRAKED, displays: ['----', '--7_', '----'], arrives: true },
  }));

  it('[ZBMS-13.2.2] [ZBMS-13.3.6] ' +
    'a signal that goes dark before the train sends a fault telegram, which trips it', () =>
      passes(signal({ aspect: 'proceed' }), {
    events: [{ at_m: 1150, signal: 'A', aspect: 'dark', driver: { hold_kmh: 55 } }],
    expect: {
      events: [{ event: 'emergency-brake', reason: 'default-telegram', between_m: [1200, 1205] }],
      end_mode: 'SR',
    },
  }));

  it('[ZBMS-9.2.2.1] [ZBMS-18.10.4] an auxiliary signal is passed in FS, at a speed that is supervised', async () => {
    await passes(signal({ aspect: 'auxiliary' }), { expect: { ...UNBRAKED, arrives: true, end_mode: 'FS' } });
    await passes(signal({ aspect: 'auxiliary' }), {
      events: [{ at_m: 1210, driver: { hold_kmh: 58 } }],
      expect: { events: [{ event: 'service-brake', reason: 'ceiling-speed', mode: 'FS', between_m: [1210, 1400] }] },
    });
  });

  it.each(['manual', 'infill', 'loop', 'loop-after-stop'])(
    'a careful driver is never braked by the release %s, whenever it clears', async (release) => {
    for (const trigger of [{ at_m: 900 }, { at_m: 1020 }, { at_m: 1150 }, { at_s: 200 }]) {
      await passes(signal({ release, release_kmh: 30 }), {
        events: [{ ...trigger, signal: 'A', aspect: 'proceed' }], expect: { ...UNBRAKED, arrives: true },
      });
    }
  });

  it('a loop ends at the last balise of the group that ends it', async () => {
    const { landmarks } = await passes(signal({ at_m: 1200.7, release: 'loop' }), { max_time_s: 1 });
    expect(landmarks.find(({ kind }) => kind === 'loop').toM).toBe(1200);
  });

  it('[ZBMS-13.4.3] [ZBMS-18.6.2.1] ' +
    'a train that changes ends in a station is held by the loop of the other direction', () => passes(
    {
      signals: [
        { name: 'Back', at_m: 800, direction: 'down', aspect: 'stop', release: 'loop' },
        { name: 'End', at_m: 1000, aspect: 'stop' },
      ],
    },
    {
      events: [{ at_s: 150, cab: 'b' }, { at_s: 200, signal: 'Back', aspect: 'proceed' }],
      expect: { ...UNBRAKED, displays: ['...0', 'r', '----'], arrives: true },
    }));
});

describe('groups', () => {
  it.each([300, 1000, 1500])(
    '[ZBMS-8.10.1] [ZBMS-13.3.4] are linked, so the absence of the one after %i m is noticed', (at_m) => passes({}, {
    events: [{ at_m, fault: 'next-balise-group-missing' }],
    expect: { events: [{ event: 'emergency-brake', reason: 'group-missed', between_m: [at_m, at_m + 430] }] },
  }));

  it.each([20, 60])('give an authority that lets a train at %i km/h reach the one after a missing one', (kmh) => passes(
    { speed_limits: [{ from_m: 0, kmh }], linking: { reaction: 'none' } },
    {
      events: [{ at_m: 300, fault: 'next-balise-group-missing' }],
      expect: { ...UNBRAKED, events: [{ event: 'fault', reason: 'group-missed' }], arrives: true },
    }));

  it.each([['up', 100], ['down', 1900]])(
    '[ZBMS-8.3.1.1] [ZBMS-8.3.2.1] announce each change of supervision, going %s', async (direction, at_m) => {
    const point_sections = [{ from_m: 700, to_m: 1000, by: 'magnets' }, { from_m: 1000, to_m: 1300, by: 'nothing' }];
    const { events } = await passes(
      { point_sections },
      { start: { at_m, direction }, expect: { ...UNBRAKED, arrives: true } },
    );
    const changes = events
      .filter(({ event }) => event === 'mode')
      .slice(-2)
      .map(({ mode, position_m }) => [mode, Math.round(position_m / 20) * 20]);
    expect(changes).toEqual(direction === 'up' ? [['UN', 700], ['FS', 1300]] : [['UN', 1300], ['FS', 700]]);
  });

  it.each(['basic', 'infill'])('[ZBMS-13.3.2] of one balise can give line data of type %s', (type) => passes(
    { balises: [{ at_m: 150 }, { at_m: 600, count: 1, type }, { at_m: 1000 }] },
    { expect: { never: [...UNBRAKED.never, 'fault'], arrives: true } },
  ));

  it('[ZBMS-14.3] hold the ETCS contents of a mixed-gauge track in the same group as the ZBMS data', async () => {
    const packets = [
      { NID_PACKET: 44, Q_DIR: 1, NID_XUSER: 2, DATA: '10110' }, { NID_PACKET: 137, Q_DIR: 1, Q_SRSTOP: 0 },
    ];
    const line = { balises: [{ at_m: 150, packets }, { at_m: 1000 }, { at_m: 1900 }] };
    const { line: parsed, vehicle, train_data } = scenario(line);
    const plan = new Plan(parsed, consistOf(vehicle, train_data));
    const sent = new Leu(plan, ({ aspect }) => aspect).groupTelegrams(plan.groups[0]).telegrams
      .flatMap((bits) => unpackTelegram(bits).packets);
    expect(sent).toEqual(expect.arrayContaining([...packets, { NID_PACKET: 44, NID_XUSER: 3, Q_DIR: 1, Q_AUTHORITY: 1 }]
      .map((packet) => expect.objectContaining(packet))));
    await passes(line, { expect: { never: ['fault', 'emergency-brake'], arrives: true, end_mode: 'FS' } });
  });

  it('[ZBMS-11.1.1] and loops have numbers of their own, beside those that the line gives', () => {
    const signals = [500, 900].map((at_m) => ({ name: `S${at_m}`, at_m, release: 'loop' }));
    const { line, vehicle, train_data } =
      scenario({ signals, balises: [{ at_m: 100 }, { at_m: 497, id: 1 }, { at_m: 897 }] });
    const plan = new Plan(line, consistOf(vehicle, train_data));
    expect(new Set(plan.groups.map(({ id }) => id)).size).toBe(3);
    expect(new Set(line.signals.map((one) => plan.loopNumber(one))).size).toBe(2);
  });

  it('can be of any type, or hold only a packet 65', () => passes({
    balises: [
      { at_m: 150, packets: [{ NID_PACKET: 44, Q_DIR: 2, NID_XUSER: 2, DATA: '10110' }] },
      { at_m: 400, type: 'odometry', count: 1 },
      {
        at_m: 600,
        type: 'none',
        packets: [{ NID_PACKET: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR: 9, D_TSR: 300, L_TSR: 50, Q_FRONT: 1, V_TSR: 8 }],
      },
      { at_m: 1200, type: 'repositioning' },
      { at_m: 1500, type: 'loop' },
    ],
  }, {
    expect: {
      events: [
        { event: 'warning', reason: 'speed-target' },
        { event: 'track', reason: 'repositioned' },
      ],
      never: ['fault'],
      arrives: true,
    },
  }));
});

describe('racks', () => {
  const RACK = {
    gradients: [{ from_m: 0, permille: 0 }, { from_m: 750, permille: 70 }, { from_m: 1150, permille: 0 }],
    rack_sections: [{ from_m: 680, to_m: 1220, downhill_kmh: 22, uphill_kmh: 30 }],
  };

  it.each(['continuous', 'magnets', 'balises'].flatMap((by) => [[by, 'up', 100], [by, 'down', 1900]]))(
    'a careful driver is never braked on one under %s supervision, going %s', (by, direction, at_m) => passes(
      { ...RACK, point_sections: by === 'continuous' ? [] : [{ from_m: 0, to_m: 2000, by }] },
      { start: { at_m, direction }, expect: { ...UNBRAKED, sounds: ['change-over', 'change-over'], arrives: true } },
    ));

  it.each([['up', 100], ['down', 900]])('a line that is all rack is run to its end: %s', (direction, at_m) => passes(
    {
      length_m: 1000,
      gradients: [{ from_m: 0, permille: -150 }],
      rack_sections: [{ from_m: 0, to_m: 1000, downhill_kmh: 17 }],
    },
    { start: { at_m, direction }, expect: { never: [...UNBRAKED.never, 'warning', 'track'], arrives: true } },
  ));

  it.each([10, 100])('a careful driver creeps up to a signal that has cleared on one, with a cycle of %i ms',
    (cycle_ms) => passes({ ...RACK, ...signal({ at_m: 900, direction: 'down' }) }, {
      vehicle: { ...VEHICLE, cycle_ms },
      start: { at_m: 1400, direction: 'down' },
      events: [{ at_s: 0, fault: 'wheel-diameter-error', percent: -2 }, { at_s: 200, signal: 'A', aspect: 'proceed' }],
      expect: { ...UNBRAKED, arrives: true },
    }));

  it('[ZBMS-18.8.3] a driver who does not change over is braked', () => passes(RACK, {
    driver: { omits: ['change-over', 'reset'] },
    expect: { events: [{ event: 'emergency-brake', reason: 'change-over-missed' }] },
  }));

  it('[ZBMS-7.6.2] a vehicle without rack gear is kept out', () => passes(RACK, {
    vehicle: { ...VEHICLE, rack: undefined }, expect: { stops_between_m: [550, 680] },
  }));
});

describe('scenario keys', () => {
  const CROSSING = { level_crossings: [{ name: 'X', at_m: 1500, faulty: true }] };

  it('[ZBMS-9.3.1] a level crossing can be mended during a run', async () => {
    await passes(CROSSING, {
      expect: { ...UNBRAKED, events: [{ event: 'fault', reason: 'crossing-faulty' }], arrives: true },
    });
    await passes(CROSSING, { events: [{ at_s: 1, crossing: 'X', faulty: false }], expect: { never: ['fault'] } });
  });

  it('[ZBMS-9.3.1] faulty crossings that a telegram has no room for are supervised all the same', async () => {
    const line = { level_crossings: [0, 1, 2, 3, 4, 5].map((index) => ({ at_m: 1010 + 60 * index, faulty: true })) };
    await passes(line, { expect: { ...UNBRAKED, arrives: true } });
    await passes(line, {
      events: [{ at_m: 1245, driver: { hold_kmh: 25 } }],
      expect: { events: [{ event: 'warning', between_m: [1245, 1310] }] },
    });
  });

  it('a crossing must be on the line, and needs its state', () => {
    expect(() => scenario(CROSSING, { events: [{ at_s: 1, crossing: 'Y', faulty: true }] })).toThrow(
      'no level crossing "Y"',
    );
    expect(() => scenario(CROSSING, { events: [{ at_s: 1, crossing: 'X' }] })).toThrow(
      'needs both crossing and faulty',
    );
  });

  it('keys for the other cab reach its inputs', async () => {
    const keys = new Set();
    const observers = [{ onCycle: ({ unit: { input: { frame } } }) => keys.add(`${frame.keys(0)} ${frame.keys(1)}`) }];
    await runScenario(
      scenario({}, { driver: 'absent', events: [{ at_s: 1, cab: 'b', press_in_other_cab: 'reset' }] }),
      { observers },
    );
    expect(keys).toEqual(new Set(['0 0', '2 0']));
  });

  it('expectations on lamps, sounds, outputs and places fail when they are not met', async () => {
    const { failures } = await runScenario(scenario({}, {
      expect: {
        events: [{ event: 'mode', mode: 'FS', between_m: [1000, 1100] }],
        lamps: ['enter', 'shunting'], sounds: ['buzzer'], outputs: ['switched1'], juridical: ['isolation'],
      },
    }));
    expect(failures).toEqual([
      'no mode FS between 1000 and 1100 m', 'lamps: shunting never came on after enter', 'sounds: buzzer never came on',
      'outputs: switched1 never came on', 'juridical: isolation never came on',
    ]);
  });
});
