// Packet 13: how far a train in SR may run, from a loop (SUBSET-026 4.4.11.1.3.1 c, 4.4.11.1.6.7).
import { Level } from '../../../generated/etcs';
import { Mode } from '../../../generated/frames';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { modes } from '../../../unit/mode-machine';
import { Sender, entriesLeft, incoming, readDistanceOrFarMm, readGroup, readScale } from '../language/incoming';
import { overriding } from '../track/override';
import { onboard } from '../train/onboard';
import { modeTerms } from './mode-terms';

/** It gives a distance from each group that a train may have passed last, until the train is at the main signal. */
export function readLoopDistance(): void {
  readScale();
  const isAtSignal = readGroup() == position.referenceGroup;
  const isAccepted = incoming.isApplying && incoming.sender == Sender.Loop && onboard.level == Level.L1 &&
    modes.current == Mode.SR && !overriding.isActive && !isAtSignal;
  for (let left = -1; left != 0; left = entriesLeft(left)) {
    const group = readGroup();
    const distanceMm = readDistanceOrFarMm();
    if (!isAccepted || group != position.referenceGroup) continue;
    const runMm = position.frontMm - position.referenceMm;
    modeTerms.limitStaffResponsible(distanceMm == FAR_MM ? FAR_MM : distanceMm - runMm);
  }
}
