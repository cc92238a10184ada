// The check passes each group many times under the same aspects, and programming one costs as much as a long run.
import type { Aspect, Signal } from '../../../railway/line.js';
import type { Group } from '../trackside/groups.js';
import { Leu } from '../trackside/leu.js';
import type { AspectOf } from '../trackside/line-data.js';
import type { Plan } from '../trackside/plan.js';

type Telegrams = ReturnType<Leu['groupTelegrams']>;
/** `asked` has the aspects that went into the telegrams. */
interface Memory { asked: Map<Signal, Aspect>; telegrams: Telegrams }

const memories = new WeakMap<Plan, Map<Group, Memory[]>>();

/** Only for a plan whose path, crossings and work sites never change. */
export class RememberingLeu extends Leu {
  override groupTelegrams(group: Group): Telegrams {
    const { plan, aspectOf } = this;
    const byGroup = memories.get(plan) ?? new Map<Group, Memory[]>();
    const own = byGroup.get(group) ?? [];
    memories.set(plan, byGroup.set(group, own));
    const known = own.find(({ asked }) => [...asked].every(([signal, aspect]) => aspectOf(signal) === aspect));
    if (known) return known.telegrams;
    const asked = new Map<Signal, Aspect>();
    const noting: AspectOf = (signal) => {
      asked.set(signal, aspectOf(signal));
      return aspectOf(signal);
    };
    const telegrams = new Leu(plan, noting).groupTelegrams(group);
    own.push({ asked, telegrams });
    return telegrams;
  }
}
