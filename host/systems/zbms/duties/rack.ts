// The change between adhesion and rack, and the speed on the rack, wherever the train truly is.
import { kmhToMs } from '../../../base/units.js';
import { Contact, Mode, Output, Sound } from '../../../generated/frames.js';
import { IDLE, type Duty } from '../../../judge/duty.js';
import { LimitGuard } from '../../../judge/limit-guard.js';
import type { Witness } from '../../../judge/witness.js';
import { spansWithin } from '../../../railway/route.js';
import type { Told } from './told/index.js';
import type { Rack } from './told/racks.js';
import { LEADING_MODES, WORKING_MODES, onRack } from './told/terms.js';

export const rackRegime: Duty<Told> = {
  name: 'rack-regime',
  clause: '7.4, 18.8',
  owes: 'While the front is on a rack that the unit can know of, it asks for rack operation and never for adhesion.',
  modes: WORKING_MODES,
  watch(witness, verdict, { racks }) {
    const isOverdue = verdict.patience();
    const check = (): void => {
      if (!isOverdue((witness.outputs & Output.RackRegime) === 0 && racks.regime === 'rack')) return;
      verdict.breach(() => 'the unit asks for adhesion on a rack', witness.exemptions.forPosition);
    };
    return witness.world.route.racks.length > 0 ? { check } : undefined;
  },
};

export const changeOver: Duty<Told> = {
  name: 'change-over',
  clause: '7.4, 18.8',
  owes: 'A vehicle in the wrong regime is asked to change, and is braked if that is not done in time or too early.',
  modes: LEADING_MODES,
  watch(witness, verdict, { racks }) {
    const { world, world: { cabs, consist: { vehicle: { zbms } } } } = witness;
    const [isBrakeOverdue, isSoundOverdue] = [verdict.patience(), verdict.patience()];
    let inRack = cabs.isClosed(Contact.RackRegime);
    let changedS = -Infinity;
    return {
      check() {
        if (inRack !== cabs.isClosed(Contact.RackRegime)) [inRack, changedS] = [!inRack, world.timeS];
        if (!inRack && world.route.racks.length === 0) return IDLE;
        if ((!inRack && !racks.isNear) || witness.isBraking) return;
        const { regime } = racks;
        if (regime !== (inRack ? 'adhesion' : 'rack')) return;
        const mayBeEarly = world.timeS <= changedS + zbms.early_change_over_s + witness.reactionS;
        const isAsked = (world.output.sounds & Sound.ChangeOver) !== 0;
        if (isSoundOverdue(!isAsked && !mayBeEarly)) verdict.breach(() => `no request to change to ${regime}`);
        if (!isBrakeOverdue(true, zbms.change_over_s) || mayBeEarly) return;
        verdict.breach(() => `no emergency brake although the regime was not changed to ${regime}`);
      },
    };
  },
};

/** The highest limit that a unit may hold on this rack: the fallback for its slope, or a speed that it was given. */
function rackKmh({ mode, world }: Witness, rack: Rack): number {
  const { train, routes, consist: { vehicle } } = world;
  const heading = mode === Mode.SH ? Math.sign(train.velocityMs) : train.facing;
  const sections = (fromM: number, toM: number): typeof routes.up.racks =>
    heading === 1 ? spansWithin(routes.up.racks, fromM, toM) : spansWithin(routes.down.racks, -toM, -fromM);
  const { downhill, uphill } = vehicle.zbms.rack_fallback_kmh;
  const falls = sections(train.endAM - train.lengthM, train.endAM).some(({ isDownhill }) => isDownhill);
  const given = rack.hasSpeeds ? sections(rack.fromM, rack.toM) : [];
  return Math.max(
    downhill, !falls || rack.climbsFor === heading ? uphill : 0,
    ...given.map(({ categoryKmh }) => categoryKmh[(vehicle.rack?.speed_category ?? 1) - 1] as number),
  );
}

export const rackSpeed: Duty<Told> = {
  name: 'rack-speed',
  clause: '18.5.1, 18.14',
  owes: 'While any part of the train is on a rack that the unit can know of, its speed or the fallback is supervised.',
  modes: [Mode.SR, Mode.UN, Mode.SH],
  watch(witness, verdict, { racks }) {
    const { train, cabs, consist: { vehicle }, route } = witness.world;
    const guard = new LimitGuard(witness, verdict, 'the rack');
    const freeMs = kmhToMs(vehicle.zbms.rack_fallback_kmh.downhill);
    const check = (): void => {
      if (racks.under.length === 0 || train.speedMs <= freeMs || witness.exemptions.forPosition) return;
      const known = racks.under.filter(({ isKnown }) => isKnown || cabs.isClosed(Contact.RackRegime));
      if (known.length > 0) guard.check(onRack(vehicle, Math.min(...known.map((rack) => rackKmh(witness, rack)))));
    };
    return route.racks.length > 0 ? { check } : undefined;
  },
};
