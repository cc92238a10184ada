// Data that come before their level (SUBSET-026 4.8.5), the acknowledgement of a level (5.10.4), and repositioning.
import { describe, expect, test } from 'vitest';
import { authority, drive, up } from './rig.js';

const order = (D_LEVELTR, M_LEVELTR = 2) => up(41, { D_LEVELTR, M_LEVELTR, L_ACKLEVELTR: 50 });
const speeds = (kmh) => up(27, { D_STATIC: 0, V_STATIC: kmh / 5, Q_FRONT: 1 });
const LEVEL = up(21, { D_GRADIENT: 0, Q_GDIR: 1, G_A: 0 });
const QUIET = { length_m: 1900, linking: { spacing_m: 1000 } };
const SLOW = { hold_kmh: 40 };
/** The groups of the line file, without those that the trackside adds beyond the first. */
function driveOver(track, balises) {
  const run = drive({ line: QUIET, track: { ...track, balises }, driver: SLOW });
  const [, ...others] = run.run.plan.groups;
  for (const group of others.filter(({ packets }) => !packets)) run.run.laid.get(group).telegrams = () => [];
  return run;
}

describe('an authority that comes with the announcement of level 1', () => {
  const early = { at_m: 300, packets: [order(200), authority(700), speeds(60), LEVEL] };

  test.each([[0, 'UN', 100], [2, 'FS', 120]])('holds from the border, and not before, coming from level %i', (
    level, mode, kmh,
  ) => {
    const run = driveOver({ level }, [early]);
    if (level === 2) run.toM(250).apply({ etcs: { radio: 'silent' } });
    expect([run.toM(450).mode, run.permittedKmh]).toEqual([mode, kmh]);
    expect([run.toM(520).mode, run.permittedKmh, run.brakes]).toEqual(['FS', 60, []]);
    expect([run.authorityEndM > 950, run.authorityEndM <= 1000]).toEqual([true, true]);
  });

  test('gives way to what the group at the border says', () => {
    const run = driveOver({ level: 0 }, [early, { at_m: 400, packets: [order(32_767), authority(400)] }]).toM(430);
    expect([run.mode, run.permittedKmh, run.authorityEndM > 760, run.authorityEndM <= 800])
      .toEqual(['FS', 60, true, true]);
  });

  test('is dropped with the announcement', () => {
    const balises = [early, { at_m: 350, packets: [order(500, 0)] }, { at_m: 400, packets: [order(32_767)] }];
    expect(driveOver({ level: 0 }, balises).toM(430).brakes).toEqual(['emergency-brake no-authority']);
  });
});

test.each([[1, 0, true], [0, 1, false], [1, 2, false]])(
  'from level %i to level %i an acknowledgement is needed: %s', (level, next, isNeeded) => {
    const run = drive({ track: { level, level_changes: [{ at_m: 900, level: next }] } }).toM(200)
      .apply({ driver: { hold_kmh: 60, omits: ['acknowledge'] } }).toM(1010);
    expect(run.brakes).toEqual(isNeeded ? ['service-brake acknowledgement-missing'] : []);
  });

describe('repositioning', () => {
  const link = up(5, {
    D_LINK: 400, Q_NEWCOUNTRY: 0, NID_BG: 16_383, Q_LINKORIENTATION: 1, Q_LINKREACTION: 1, Q_LOCACC: 5,
  });
  const sections = [{ L_SECTION: 600, Q_SECTIONTIMER: 0 }];
  const announcing = { at_m: 300, packets: [link, authority(300, { sections }), speeds(100), LEVEL] };
  const repositioning = (at_m, L_SECTION) => ({ at_m, packets: [up(16, { L_SECTION }), speeds(45)] });

  test.each([[600, 1400], [200, 1000]])('with %i m moves the end of the authority to %i m', (lengthM, endM) => {
    const run = driveOver({}, [announcing, repositioning(500, lengthM)]).toM(540);
    expect([run.permittedKmh, run.brakes]).toEqual([45, []]);
    expect([run.authorityEndM <= endM, run.authorityEndM > endM - 30]).toEqual([true, true]);
  });

  test('is missed if the group has no packet 16', () => {
    const run = driveOver({}, [announcing, { at_m: 500, packets: [speeds(45)] }]).toM(540);
    expect([run.permittedKmh, run.toEvent('service-brake').brakes]).toEqual([100, ['service-brake group-missed']]);
  });

  test('brakes the train if a second group fits', () => {
    expect(driveOver({}, [announcing, repositioning(500, 600), repositioning(560, 900)]).toM(590).brakes)
      .toEqual(['service-brake second-repositioning']);
  });
});
