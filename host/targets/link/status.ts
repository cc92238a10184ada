// A board's status in users' words.
import { MODE_WORDS, OUTPUT_WORDS } from '../../generated/frames.js';
import { BoardStatus, ENGINE_WORDS, Engine, FAILURE_WORDS, OPERATION_WORDS } from '../../generated/link.js';

export interface StatusReport {
  board: string;
  engine: string;
  operation: string;
  failure: string;
  mode: string;
  /** Those that are energised. */
  outputs: string[];
  at_rest: boolean;
  cycle_ms: number | null;
  shortest_cycle_ms: number;
  configuration_crc: string | null;
  module_crc: string;
  engine_ram_bytes: number;
  clock: string;
}

const hex = (crc: number): string => crc.toString(16).padStart(8, '0');
const wordFor = (words: Readonly<Record<number, string>>, value: number): string => words[value] ?? String(value);

export function describeStatus(status: BoardStatus): StatusReport {
  const name = Array.from({ length: BoardStatus.COUNTS.name }, (_, index) => status.name(index)).filter(Boolean);
  const version = [0, 1, 2].map((index) => status.engineVersion(index)).join('.');
  const isConfigured = status.cycleUs > 0;
  return {
    board: String.fromCharCode(...name),
    engine: `${wordFor(ENGINE_WORDS, status.engine)}${status.engine === Engine.Wamr ? ` ${version}` : ''}`,
    operation: wordFor(OPERATION_WORDS, status.operation),
    failure: wordFor(FAILURE_WORDS, status.failure),
    mode: wordFor(MODE_WORDS, status.mode),
    outputs: Object.entries(OUTPUT_WORDS).filter(([bit]) => status.outputs & Number(bit)).map(([, word]) => word),
    at_rest: status.isAtRest === 1,
    cycle_ms: isConfigured ? status.cycleUs / 1000 : null,
    shortest_cycle_ms: status.shortestCycleUs / 1000,
    configuration_crc: isConfigured ? hex(status.configurationCrc) : null,
    module_crc: hex(status.moduleCrc),
    engine_ram_bytes: status.engineRamBytes,
    clock: new Date(status.clockS * 1000).toISOString().replace('.000', ''),
  };
}
