// The header that log files and recordings share. See docs/layouts/log.md.
import { InputError } from '../../base/errors.js';
import { bytesOfLatin1, latin1Of } from '../../base/text.js';
import { FileHeader, LOG_FILE_VERSION, RECORDING_VERSION } from '../../generated/log.js';

interface Format { magic: string; version: number; name: string; command: string }

export const LOG_FILE: Format = { magic: 'ZBMS-LOG', version: LOG_FILE_VERSION, name: 'log', command: 'log' };
export const RECORDING: Format = {
  magic: 'ZBMS-REC', version: RECORDING_VERSION, name: 'recording', command: 'record',
};

export function headerOf({ magic, version }: Format): Uint8Array {
  const header = new FileHeader();
  header.bytes.set(bytesOfLatin1(magic));
  header.version = version;
  return header.bytes;
}

export function notOfFormat(path: string, { name, command }: Format): InputError {
  return new InputError(`${path}: is not a ${name}; "zbms run --${command} FILE" writes one`);
}

export function checkHeader(path: string, bytes: Uint8Array, format: Format): void {
  const { magic, name, version: known } = format;
  const hasMagic = bytes.length >= FileHeader.BYTES && latin1Of(bytes.subarray(0, magic.length)) === magic;
  if (!hasMagic) throw notOfFormat(path, format);
  const { version } = FileHeader.over(bytes);
  if (version !== known) {
    throw new InputError(`${path}: is a ${name} of version ${version}; this zbms reads version ${known}`);
  }
}
