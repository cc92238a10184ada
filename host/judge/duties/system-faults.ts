// A unit that can no longer trust itself stops the train, and it never traps.
import { Contact, InputFlag, Mode } from '../../generated/frames.js';
import { EVERY_MODE, type Duty } from '../duty.js';

export const systemFault: Duty = {
  name: 'system-fault',
  clause: 'ZBMS 9.1.4, 18.16.4',
  owes: 'A corrupt, lost or late frame, or the end of isolation, applies the emergency brake until the next power-on.',
  modes: EVERY_MODE.filter((mode) => mode !== Mode.NP),
  watch(witness, verdict) {
    const { world } = witness;
    const isOverdue = verdict.patience();
    let cause: string | undefined;
    return {
      onScenarioEvent({ fault, isolation }) {
        if (witness.mode === Mode.NP) return;
        if (fault === 'corrupt-frame' || fault === 'lost-frame' || fault === 'late-cycle') cause = `a ${fault}`;
        if (isolation === false && witness.mode === Mode.IS) cause = 'isolation';
      },
      onMode(mode) {
        if (mode === Mode.NP) cause = undefined;
      },
      check() {
        if (cause === undefined) return;
        if (world.input.frame.flags & InputFlag.PowerOn) cause = undefined;
        if (!isOverdue(!witness.isBraking && !world.cabs.isClosed(Contact.Isolation))) return;
        verdict.breach(() => `no emergency brake after ${cause?.replace('-', ' ')}, and no restart since`);
      },
    };
  },
};

export const trap: Duty = {
  name: 'trap',
  checker: 'trap',
  clause: 'ZBMS 7.7',
  owes: 'The firmware never traps, and its output frames are intact.',
  modes: EVERY_MODE,
  watch: (_, verdict) => ({
    onUnitEvent({ reason }) {
      if (reason === 'trap') verdict.breach(() => 'the firmware trapped or fell silent');
    },
  }),
};
