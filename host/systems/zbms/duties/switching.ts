// What the unit passes on to the vehicle: the two outputs that the track switches, and the system boundaries.
import { Mode, Output, OutputMessage } from '../../../generated/frames.js';
import type { Duty } from '../../../judge/duty.js';
import type { Told } from './told/index.js';
import { readingOf } from './told/reading.js';
import { LEADING_MODES } from './told/terms.js';

const SWITCH = { pulse: 0, on: 1, off: 2 };
/** Distances come in whole metres. */
const ROUNDING_M = 1;
/** More may be dropped. */
const MOST_WAITING = 14;

interface Operation { atM: number; action: number; toldS: number }

export const switchedOutputs: Duty<Told> = {
  name: 'switched-outputs',
  clause: '10.2, 17.8',
  owes: 'The outputs switch at the places that a group has given, and output 2 stays as it is over a reopened cab.',
  modes: LEADING_MODES,
  watch(witness, verdict) {
    const { world, world: { train } } = witness;
    const isOverdue = verdict.patience();
    let waiting: Operation[] = [];
    let facing = 0;
    let pulsedS = -Infinity;
    /** What output 2 must be, where that is sure. */
    let isOn: boolean | undefined;
    const forget = (): void => void ([waiting, isOn] = [[], undefined]);
    const carryOut = ({ action, toldS }: Operation): void => {
      if (action !== SWITCH.pulse) isOn = action === SWITCH.on;
      else verdict.demand({ failure: 'no pulse on output 1', isMet: () => pulsedS >= toldS });
    };
    return world.scenario.line.switched_outputs.length === 0 ? undefined : {
      onGroup(passage) {
        const reading = readingOf(witness, passage);
        if (reading.isConfusing || !passage.isForwards || facing !== passage.facing) forget();
        facing = passage.facing;
        const told = reading.isBinding && passage.isForwards && verdict.wasOwed ? reading.list('switches') : [];
        waiting.push(...told.map(({ D_SWITCH, M_SWITCH }) =>
          ({ atM: reading.originM + Number(D_SWITCH), action: Number(M_SWITCH), toldS: world.timeS })));
        waiting.sort((a, b) => a.atM - b.atM);
        if (waiting.length > MOST_WAITING || (told.length > 0 && witness.isBraking)) forget();
      },
      onMode(mode) {
        const isPause = mode === Mode.SB || (mode === Mode.SL && train.speedMs === 0);
        if (train.facing !== facing || !(isPause || LEADING_MODES.includes(mode))) forget();
      },
      check() {
        if (witness.outputs & Output.Switched1) pulsedS = world.timeS;
        const marginM = witness.doubtM + ROUNDING_M;
        if (witness.exemptions.forPosition) forget();
        while (waiting[0] && train.alongM > waiting[0].atM + marginM) carryOut(waiting.shift() as Operation);
        const isNear = ({ atM, action }: Operation): boolean => action !== SWITCH.pulse && train.alongM > atM - marginM;
        if (waiting.some(isNear)) isOn = undefined;
        if (!isOverdue(isOn === ((witness.outputs & Output.Switched2) === 0))) return;
        verdict.breach(() => `output 2 is ${isOn ? 'off' : 'on'} against the track's order`);
      },
    };
  },
};

export const systemBoundary: Duty<Told> = {
  name: 'system-boundary',
  clause: '7.6, 17.10.2',
  owes: 'A rack or a change of line voltage that a group announces is passed on to the vehicle control.',
  modes: LEADING_MODES,
  watch(witness, verdict) {
    const { world, world: { scenario: { line } } } = witness;
    let sentS = -Infinity;
    return line.rack_sections.length + line.line_voltages.length === 0 ? undefined : {
      onOutputMessage({ type }) {
        if (type === OutputMessage.SystemBoundary) sentS = world.timeS;
      },
      onGroup(passage) {
        const reading = readingOf(witness, passage);
        if (!reading.isBinding || !passage.isForwards || reading.list('boundaries').length === 0) return;
        verdict.demand({ failure: 'a system boundary was not passed on', isMet: () => sentS >= passage.beganS });
      },
    };
  },
};
