// Infill from the announced Euroloop (SUBSET-026 3.9.2, CCS-011).
import { clock } from '../../../io/clock';
import { receiveLoop } from '../../../io/loop';
import { packets } from '../../../io/packets';
import { position } from '../../../odometry/position';
import { Sender, incoming } from '../language/incoming';
import { loopWatch } from '../track/loop-watch';
import { supportsVersion } from '../train/settings';
import { message } from './message';

export function readLoop(): void {
  loopWatch.update();
  const loop = loopWatch.isAnnounced ? receiveLoop(position.cab) : null;
  if (loop == null || loop.id != loopWatch.id) return;
  message.begin(Sender.Loop, loop.version, loop.id >> 14, clock.nowMs);
  incoming.expect(!loop.isMalformed && supportsVersion(loop.version));
  packets.openLoop(loop, loopWatch.direction);
  while (incoming.isValid && packets.next()) message.add(packets.id, packets.bits);
  loopWatch.noteMessage(!incoming.isValid || loop.isDefault);
  if (incoming.isValid) message.apply();
}
