// Emergency calls, with modems of every dialect and their faults.
import { DIALECTS } from '../../../railway/radio-keys.js';
import type { Draft, Ingredient } from './draft.js';

const FAULTS = ['modem-silent', 'modem-errors', 'modem-noise', 'no-group-calls'] as const;
const DIALECT_CHANCE = 0.3;

function addEmergency(draft: Draft): void {
  const { random, vehicle } = draft;
  const dialects = DIALECTS.filter(() => random.chance(DIALECT_CHANCE));
  vehicle.radio = { country_code: random.pick(['', '039']), modem_dialects: dialects };
  const earlier = random.chance(0.3) ? [{ radio: 'call' }, { after_s: 10, radio: 'call-end' }] as const :
    [{ note: 'quiet' }] as const;
  const fault = random.chance(0.4) ?
    [{ after_s: 1, radio: { what: random.pick(FAULTS), for_s: draft.spread(3, 90) } }] : [];
  const call = random.chance(0.3) ? { radio_keys: ['emergency'] } : { radio: 'emergency-call' as const };
  draft.tell(
    earlier[0], ...earlier.slice(1), ...fault, { after_s: draft.spread(1, 30), ...call },
    { after_s: draft.spread(10, 200), radio: 'emergency-end' },
  );
}

export const RADIO_INGREDIENTS: Ingredient[] = [
  { name: 'emergency-call', chance: 0.1, aims: ['radio: emergency-call-joined'], add: addEmergency },
];
