// Functional numbers: call type, train number and function code (RFI annex 3, II.2 and II.3).
import { DigitString } from './digits';
import { settings } from './settings';

const TRAIN_CALL_TYPE = 2;
const TRAIN_DIGITS = 5;
/** ETCS has train numbers of up to eight digits. */
export const MAX_TRAIN_DIGITS = 8;
const FUNCTION_DIGITS = 2;
const NETWORK_PREFIX = 313;
const PREFIX_DIGITS = 3;

export const DRIVER = 1;
/** 81 to 83 and 84 to 86 are the drivers of the trains Ante, Bis and Ter. 90 to 92 are their conductors. */
const FIRST_EXTRA_DRIVER = 81;
const LAST_EXTRA_DRIVER = 86;

export function isDriverFunction(code: i32): bool {
  return code == DRIVER || (code >= FIRST_EXTRA_DRIVER && code <= LAST_EXTRA_DRIVER);
}

export function buildTrainNumber(into: DigitString, train: i32, functionCode: i32): void {
  into.clear();
  into.addValue(TRAIN_CALL_TYPE, 1);
  into.addValue(train, TRAIN_DIGITS);
  into.addValue(functionCode, FUNCTION_DIGITS);
}

function isTrainNumberFrom(number: DigitString, start: i32): bool {
  const trainDigits = number.count - start - 1 - FUNCTION_DIGITS;
  return trainDigits >= TRAIN_DIGITS && trainDigits <= MAX_TRAIN_DIGITS &&
    number.valueOf(start, start + 1) == TRAIN_CALL_TYPE;
}

export function isTrainNumber(number: DigitString): bool {
  return isTrainNumberFrom(number, 0);
}

export function trainOf(number: DigitString): i32 {
  return number.valueOf(1, number.count - FUNCTION_DIGITS);
}

export function functionOf(number: DigitString): i32 {
  return number.valueOf(number.count - FUNCTION_DIGITS, number.count);
}

/** Within the network a train is reached without the prefix. Any other number may truly begin with these digits. */
export function dropNetworkPrefix(number: DigitString): void {
  if (!isTrainNumberFrom(number, PREFIX_DIGITS)) return;
  if (number.valueOf(0, PREFIX_DIGITS) == NETWORK_PREFIX) number.dropFirst(PREFIX_DIGITS);
}

/** The network presents a functional number as it was registered, which is with the country code. */
export function dropCountryCode(number: DigitString): void {
  const code = settings.countryCode;
  if (number.count > code.count && number.startsWith(code)) number.dropFirst(code.count);
}

export function isController(number: DigitString): bool {
  const prefix = settings.controllerPrefix;
  return number.equals(settings.controllerNumber) || (prefix.count > 0 && number.startsWith(prefix));
}
