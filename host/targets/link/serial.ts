// Serial ports.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { InputError } from '../../base/errors.js';
import { LINK_BAUD } from '../../generated/link.js';
import type { Line } from './link.js';

/** A board is silent for a few seconds while it starts and erases flash. */
const PATIENCE_MS = 6000;
const TTY_CLASS = '/sys/class/tty';

function explain(path: string, message: string): string {
  if (/no such file|not found/i.test(message)) return 'there is no such serial port; "zbms flash --list" shows them';
  if (/lock|busy|access denied/i.test(message)) return 'the port is busy; close the other program that uses it';
  if (/permission denied/i.test(message)) return 'no permission to open the port; on Debian, join the group dialout';
  const isDevice = statSync(path, { throwIfNoEntry: false })?.isCharacterDevice() ?? true;
  if (!isDevice || /inappropriate ioctl/i.test(message)) return 'this is not a serial port';
  return `the port cannot be opened: ${message}`;
}

export async function openSerialLine(path: string, baudRate: number = LINK_BAUD): Promise<Line> {
  if (path === '') throw new InputError('"serial:" needs a port, as in serial:/dev/ttyUSB0');
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  await new Promise<void>((resolve, reject) => port.open((cause) =>
    (cause ? reject(new InputError(`${path}: ${explain(path, cause.message)}`, { cause })) : resolve())));
  return {
    name: path,
    patienceMs: PATIENCE_MS,
    write: (bytes) => port.write(bytes),
    listen(onBytes, onEnd) {
      port.on('data', onBytes);
      port.on('error', (error) => onEnd(`the port failed: ${error.message}`));
      port.on('close', () => onEnd('the port was disconnected'));
    },
    // Closing fails only if the port is gone already.
    close: () => new Promise((resolve) => port.close(() => resolve())),
  };
}

export interface PortListing { path: string; manufacturer: string; usb_id: string }

/** Linux's own list: the terminals that have a device behind them. */
function portsInSysfs(): PortListing[] {
  const names = existsSync(TTY_CLASS) ? readdirSync(TTY_CLASS) : [];
  return names.filter((name) => existsSync(`${TTY_CLASS}/${name}/device`))
    .map((name) => ({ path: `/dev/${name}`, manufacturer: '', usb_id: '' }));
}

export async function listSerialPorts(): Promise<PortListing[]> {
  try {
    return (await SerialPort.list()).map(({ path, manufacturer, vendorId, productId }) =>
      ({ path, manufacturer: manufacturer ?? '', usb_id: vendorId ? `${vendorId}:${productId}` : '' }));
  } catch (cause) {
    // On Linux the library asks udevadm, which containers and small systems lack.
    if (process.platform === 'linux') return portsInSysfs();
    throw new InputError(`the serial ports cannot be listed: ${(cause as Error).message}`, { cause });
  }
}
