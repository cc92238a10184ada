// All that the track and the driver have told an ETCS unit, as the judge has seen it arrive.
import type { Witness } from '../../../../judge/witness.js';
import type { Plan } from '../../trackside/plan.js';
import { Areas } from './areas.js';
import { Authority } from './authority.js';
import { Description } from './description.js';
import { Desk } from './desk.js';
import { Inbox } from './inbox.js';
import { National } from './national.js';

export type Told = {
  desk: Desk; inbox: Inbox; national: National; authority: Authority; description: Description; areas: Areas;
};

export function recordTold(witness: Witness, { plan }: { plan: Plan }): Told {
  const desk = new Desk(witness);
  const inbox = new Inbox(witness, plan, desk);
  const national = new National(inbox);
  const authority = new Authority(witness, desk, inbox, national);
  const description = new Description(witness, desk, inbox, authority);
  return { desk, inbox, national, authority, description, areas: new Areas(witness, inbox, national) };
}
