// The duties that the unit of every system has.
import { dutyGroup, type DutyGroup } from '../duty.js';
import { brakeRelease } from './brake-release.js';
import { carefulDriver } from './careful-driver.js';
import { dangerPoint } from './danger-points.js';
import { Falls } from './falls.js';
import { position } from './position.js';
import { lineSpeed, trainSpeed } from './speeds.js';
import { lostOdometry, systemFault, trap } from './system-faults.js';
import { telegram } from './telegrams.js';

export const COMMON_DUTIES: DutyGroup = dutyGroup(
  'All systems',
  (witness) => ({
    stops: new Falls(witness, ['stop', 'dark']),
    // An auxiliary signal is shown with the main signal at stop, so one that follows proceed is a fall to stop too.
    onSight: new Falls(witness, ['auxiliary', 'stop', 'dark']),
  }),
  [
    brakeRelease, dangerPoint, lineSpeed, trainSpeed, position, telegram, carefulDriver,
    systemFault, lostOdometry, trap,
  ],
);
