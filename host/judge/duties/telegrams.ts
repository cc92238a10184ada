// A corrupt telegram is never accepted: the unit takes neither its position nor a release from one, and it never names
// a group that it has not passed.
import { NO_GROUP } from '../../generated/frames.js';
import { EVERY_MODE, type Duty } from '../duty.js';

export const telegram: Duty = {
  name: 'telegram',
  checker: 'telegram',
  clause: 'ZBMS 14',
  owes: 'The unit takes nothing from a corrupt or foreign `group` or `loop`, and names no `invented` group.',
  modes: EVERY_MODE,
  watch({ passages }, verdict) {
    const report = (rule: string, message: string): void => verdict.breach(() => message, undefined, rule);
    let isLoopWhole = false;
    return {
      onLoop({ isWhole }) {
        isLoopWhole = isWhole;
      },
      onUnitEvent({ event, reason, detail }) {
        if (reason === 'loop-release' && !isLoopWhole) {
          report('loop', 'the unit took a release from a corrupt loop telegram');
        }
        if (event === 'balise-group' && !passages.over(detail)) {
          report('invented', `the unit read group ${detail}, which it had not passed`);
        }
      },
      onReference(id) {
        const passage = passages.over(id);
        if (id === NO_GROUP || (passage?.isWhole && !passage.isForeign)) return;
        const flaw = passage?.isForeign ? 'has a foreign packet 44' : 'did not arrive whole';
        report('group', `the unit accepted group ${id}, which ${flaw}`);
      },
    };
  },
};
