// The radio's section of the configuration.
import { RADIO_SETTINGS_BYTES, RadioSettings } from '../generated/radio';

export const settings = changetype<RadioSettings>(memory.data(RADIO_SETTINGS_BYTES, 4));
