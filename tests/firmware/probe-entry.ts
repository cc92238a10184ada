// A firmware for testing boards: it releases the brakes, echoes its input frame, and misbehaves at the press of a key.
// The build defines MARK, which tells one variant from another.
import { runCycle } from '../../assembly/unit/cycle';
import { ConfigurationHeader } from '../../assembly/generated/configuration';
import { Key, Lamp, Mode, Output, OutputMessage, System } from '../../assembly/generated/frames';
import { INPUT_ADDRESS, input } from '../../assembly/io/input';
import { appendMessage, output, outputRoomBytes } from '../../assembly/io/output';

const ECHO = 200;
const SCRATCH = memory.data(4);

function isHeld(key: i32): bool {
  return (input.keys(0) & key) != 0;
}

@unmanaged
class Probe {
  powerOnBytes: i32;

  get system(): System {
    return System.Zbms;
  }

  forget(): void {
    store<i32>(SCRATCH, 1);
  }

  powerOn(configuration: ConfigurationHeader): bool {
    this.powerOnBytes = input.lengthBytes;
    return configuration.system == System.Zbms;
  }

  step(): void {
    assert(!isHeld(Key.Test));
    while (isHeld(Key.Reset)) store<i32>(SCRATCH, load<i32>(SCRATCH) + 1);
    // Reads at the address, or spins for the rounds, that the first wheel's count gives.
    if (isHeld(Key.Release)) output.frontMm = load<i32>(input.wheels(0).count, 8);
    const rounds: u32 = isHeld(Key.Up) ? input.wheels(0).count : 0;
    for (let round: u32 = 0; round < rounds; round++) store<i32>(SCRATCH, load<i32>(SCRATCH) * 3);
    if (isHeld(Key.Enter)) store<u32>(appendMessage(OutputMessage.PersistentState, 0, 12), input.contacts);

    output.mode = Mode.SR;
    output.outputs = Output.EmergencyReleased | Output.ServiceReleased | Output.TractionAllowed;
    output.lamps = Lamp.Shunting;
    output.referenceGroup = MARK;
    output.frontMaxMm = this.powerOnBytes;
    const echoBytes = min(input.lengthBytes, outputRoomBytes());
    const from = INPUT_ADDRESS + <usize>(input.lengthBytes - echoBytes);
    memory.copy(appendMessage(ECHO, 0, echoBytes), from, echoBytes);
  }

  showSystemFault(_reason: i32, _isInputIntact: bool): void {
    output.mode = Mode.SF;
  }
}

const probe = changetype<Probe>(memory.data(offsetof<Probe>()));

export { inputFrame } from '../../assembly/io/input';
export { outputFrame } from '../../assembly/io/output';

export function step(): i32 {
  const lengthBytes = runCycle<Probe>(probe);
  if (isHeld(Key.Down)) output.lamps ^= 1;
  return lengthBytes;
}
