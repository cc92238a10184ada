# The places whose removal cannot change what the train does, each with its reason. See docs/campaign.md.
'radio/enforcement.ts Enforcement.applyEmergencyBrake: output.outputs &= ~(Output.EmergencyReleased | Output.TractionAllowed)':
  The line before has applied the unit's emergency brake, which reaches the outputs one cycle later.
'unit/cycle.ts powerOn: failSystem(Reason.ConfigurationInvalid)':
  A unit without a configuration never applies its rules, so nothing releases its brakes.
'unit/cycle.ts checkTiming: failSystem(Reason.ConfigurationInvalid)':
  A unit without a configuration never applies its rules, so nothing releases its brakes.
'unit/cycle.ts refuseFrame: failSystem(Reason.FrameCorrupt)':
  The frame is still refused and releases nothing, and the next one is then out of sequence, which is a system fault too.
'unit/cycle.ts runCycle: output.outputs = 0':
  It matters only in the cycle that finds the fault. From the next on, nothing releases the brakes.
'unit/protection.ts protect: failSystem(Reason.RestartNeeded)':
  The unit then stays in IS with its switch open, where nothing releases the brakes.
'unit/protection.ts protect: failSystem(Reason.OdometryLost)':
  A unit that has lost its odometry no longer applies its rules, so from the same cycle nothing releases its brakes.
'systems/etcs/mission/mode-rules.ts trip: brakes.applyEmergency(onboard.tripReason, onboard.tripDetail)':
  It gives the log the cause. Its caller applies the same brake throughout TR.
'systems/etcs/mission/mode-rules.ts applyModeRules: brakes.applyEmergency(onboard.shownReason)':
  The trip has applied that brake, and only the acknowledgement that ends TR releases it.
'systems/etcs/train/speed-monitoring.ts SpeedMonitoring.react: brakes.applyEmergency(this.reason, 0, Hold.Speed)':
  It notes what holds the brake. The shared reactions have applied it two lines before.
'systems/zbms/loops.ts Loop.read: trip(Reason.DefaultTelegram, this.id)':
  The trip still ends FS, and in SR a train that runs on a loop without proceed is braked in the same cycle.
