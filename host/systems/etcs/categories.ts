// CCS-024 asks to show which values each driver input gives. They are taken from the firmware itself.
import {
  AXLE_LOAD_CATEGORY_WORDS, BRAKE_POSITION_WORDS, EtcsDisplay, SWISS_CATEGORY_WORDS, TRAIN_LABEL_WORDS,
} from '../../generated/etcs.js';
import { LogRecord } from '../../generated/events.js';
import { Contact, InputFlag, InputMessage, OutputFrame, OutputMessage } from '../../generated/frames.js';
import { describeEvent } from '../../protocol/frames/events.js';
import { InputWriter } from '../../protocol/frames/input.js';
import { outputMessages } from '../../protocol/frames/output.js';
import { bitsOf } from '../../protocol/telegram/bits.js';
import { consistOf } from '../../railway/consist.js';
import type { Vehicle } from '../../railway/vehicle.js';
import type { Target } from '../../simulator/target.js';
import type { Bench } from '../shared/bench.js';
import { etcsConfiguration, trainDataOf } from './model/configuration.js';
import type { TrainEntry } from './model/keys.js';

/** Long enough for the unit to be sure that the vehicle stands. */
const SETTLING_US = 3_000_000;

/** The names are those of `zbms categories --json`. */
export interface CategoryRow {
  input: string;
  /** The reason, if the unit refuses the input. The other values are then null. */
  refused: string | null;
  category: string | null;
  label: string | null;
  NC_TRAIN: string | null;
  M_AXLELOAD_t: number | null;
  axle_load_category: string | null;
  V_MAXTRAIN_kmh: number | null;
  L_TRAIN_m: number | null;
}

const REFUSED = {
  category: null, label: null, NC_TRAIN: null, M_AXLELOAD_t: null, axle_load_category: null, V_MAXTRAIN_kmh: null,
  L_TRAIN_m: null,
};

/** Every Swiss category, every kind of train of table 2, and every label with every axle load category. */
function allEntries(): TrainEntry[] {
  const labels = Object.values(TRAIN_LABEL_WORDS).filter((label) => label !== 'by-position');
  return [
    ...Object.values(SWISS_CATEGORY_WORDS).slice(1).map((category) => ({ category })),
    { category: 'R', brake_position: 'freight-p' },
    ...Object.values(BRAKE_POSITION_WORDS).map((position) => ({ brake_position: position, label: 'by-position' })),
    ...labels.flatMap((label) =>
      Object.values(AXLE_LOAD_CATEGORY_WORDS).map((load) => ({ label, axle_load_category: load }))),
  ];
}

/** A unit in stand-by with its desk open. */
export class CategoryBench {
  private readonly input: InputWriter;

  constructor(private readonly vehicle: Vehicle, private readonly target: Target) {
    this.input = new InputWriter(target.input);
    const { frame } = this.input;
    frame.contacts = Contact.CabA;
    frame.flags = InputFlag.PowerOn;
    this.input.send(InputMessage.Configuration, 0, etcsConfiguration(vehicle));
    while (frame.timeUs < SETTLING_US) this.step();
  }

  private step(): void {
    const { frame } = this.input;
    void this.target.step(this.input.finish());
    frame.flags = 0;
    frame.sequence++;
    frame.timeUs += Math.round(this.vehicle.cycle_ms * 1000);
  }

  enter(entry: TrainEntry): CategoryRow {
    const input = Object.values(entry).filter((value) => value !== 'by-position').join(' ');
    this.input.send(InputMessage.EtcsTrainData, 0, trainDataOf(consistOf(this.vehicle), entry).bytes);
    this.step();
    const shown = outputMessages(OutputFrame.over(this.target.output))
      .find(({ type }) => type === OutputMessage.EtcsDisplay);
    if (!shown) throw new Error('the unit did not answer an entry of train data');
    const { reason, trainData: data } = EtcsDisplay.over(shown.payload);
    if (reason !== 0) {
      return { input, refused: describeEvent(Object.assign(new LogRecord(), { reason })).reason, ...REFUSED };
    }
    return {
      input,
      refused: null,
      category: SWISS_CATEGORY_WORDS[data.category] ?? null,
      label: TRAIN_LABEL_WORDS[data.label] ?? null,
      NC_TRAIN: bitsOf(data.ncTrain, 15).replace(/^(...)(....)(....)/, '$1 $2 $3 '),
      M_AXLELOAD_t: data.axleLoadHalfT / 2,
      axle_load_category: AXLE_LOAD_CATEGORY_WORDS[data.axleLoadCategory] ?? null,
      V_MAXTRAIN_kmh: Math.floor(data.maxSpeedKmh / 5) * 5,
      L_TRAIN_m: data.lengthM,
    };
  }
}

export function categoryTable(vehicle: Vehicle, { openUnit }: Bench, listsAll: boolean): CategoryRow[] {
  const bench = new CategoryBench(vehicle, openUnit('etcs'));
  return allEntries().flatMap((entry) => {
    const row = bench.enter(entry);
    // Most pairs of label and axle load are refused, and would bury the others.
    return listsAll || row.refused === null || entry.axle_load_category === undefined ? [row] : [];
  });
}
