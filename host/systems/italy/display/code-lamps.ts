// The lamps of RSC.
import { Lamp } from '../../../generated/frames.js';
import type { CodeName } from '../model/keys.js';

const CODE_LAMPS = [
  [Lamp.CodeAbsent, 'none'], [Lamp.Code75, '75'], [Lamp.Code120, '120'], [Lamp.Code180, '180'], [Lamp.Code270, '270'],
] as const;

/** The code that the lamps show; none while RSC is off. */
export function shownCode(lamps: number): CodeName | undefined {
  const base = CODE_LAMPS.find(([lamp]) => lamps & lamp)?.[1];
  return base && (`${base}${lamps & Lamp.CodeStar ? '*' : lamps & Lamp.CodeDoubleStar ? '**' : ''}` as CodeName);
}
