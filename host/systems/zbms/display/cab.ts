// ZBMS in the cab.
import type { CabEquipment } from '../../shared/display/equipment.js';
import { zbmsDisplay } from './display.js';

export const zbmsCab: CabEquipment = {
  keys: ['test', 'reset', 'release', 'shunting', 'up', 'down', 'enter', 'acknowledge'],
  display: zbmsDisplay,
};
