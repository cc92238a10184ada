// The envelope of a configuration: header, sections and check. See docs/layouts/configuration.md.
import { CONFIGURATION_VERSION, ConfigurationHeader } from '../../generated/configuration.js';
import { messageBytes, writeMessage, type Message } from './messages.js';
import { seal } from './sealed.js';

/** `system` is a `System`. */
export function packConfiguration(system: number, sections: readonly Message[]): Uint8Array {
  const size = sections.reduce<number>((sum, section) => sum + messageBytes(section), ConfigurationHeader.BYTES);
  const bytes = new Uint8Array(size);
  sections.reduce<number>((offset, section) => writeMessage(bytes, offset, section), ConfigurationHeader.BYTES);
  const header = ConfigurationHeader.over(bytes);
  header.version = CONFIGURATION_VERSION;
  header.system = system;
  header.lengthBytes = bytes.length;
  seal(header.view, bytes.length);
  return bytes;
}
