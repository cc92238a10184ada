// The `zbms` command. Each subcommand is declared here and loaded only when it runs, which keeps start-up short.
import { readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { InputError } from '../base/errors.js';
import { packagePath } from '../files/paths.js';
import { NAMES_OF_SYSTEMS_WITH, USUAL } from '../generated/system-names.js';
import { onNotice } from '../input/notices.js';
import { noticePrinter, printError } from './terminal.js';

/** What a subcommand's module exports: it prints its result and gives the exit status. */
type Handler = (...values: never[]) => Promise<number> | number;

const EXIT_BAD_INPUT = 2;

const titlesWith = (part: keyof typeof NAMES_OF_SYSTEMS_WITH): string =>
  NAMES_OF_SYSTEMS_WITH[part].map((name) => name.toUpperCase()).join(' or ');

function withImageOptions(command: Command): Command {
  return command
    .option('--product <name>', 'the firmware in the image', USUAL.product)
    .option('--module <file.wasm>', 'a firmware module, instead of the product\'s own')
    .addOption(new Option('--engine <name>', 'what runs the module').choices(['aot', 'wamr']).default('aot'))
    .option('--board <name>', 'a board, or a folder with a board.yaml', 'stm32f405');
}

function declareCommands(program: Command, lazily: (load: () => Promise<Handler>) => () => Promise<void>): void {
  program.command('init')
    .description('write a commented vehicle, line and scenario to start from')
    .argument('[folder]', 'where to write them', '.')
    .action(lazily(async () => (await import('./init.js')).init));

  program.command('run')
    .description('run scenarios against the firmware')
    .argument('<scenario...>', 'scenario files, or folders of them')
    .option('--on <target>', 'node, wamr, emulator or serial:PORT', 'node')
    .option('--log <file>', 'write the diagnostic log, for "zbms log"')
    .option('--record <file>', 'record all frames, for "zbms replay"')
    .option('--modem <port[@baud]>', 'give the cab radio a real modem, and run in real time')
    .option('--trace <file.csv>', 'write the course of the run')
    .option('--report <file.html>', 'write a page with the chart and the timeline')
    .option('--junit <file.xml>', 'write the results for a CI server')
    .option('--json', 'print one JSON line per scenario')
    .action(lazily(async () => (await import('./run.js')).run));

  program.command('curves')
    .description("print the firmware's braking curves to a stop, on the line's exact gradients")
    .requiredOption('--vehicle <file>', 'vehicle file')
    .requiredOption('--line <file>', 'line file, railML file, TTOBench track or railtoolkit running path')
    .option('--target-m <position>', 'where the front must stop')
    .addOption(new Option('--target-km <kilometre>', "the same in the railway's kilometres").conflicts('targetM'))
    .option(`--system <${NAMES_OF_SYSTEMS_WITH.curves.join('|')}>`, 'whose curves', USUAL.system)
    .option('--brake-model <name>', "one of the vehicle's brake models (default: the first)")
    .option('--direction <up|down>', 'direction of running', 'up')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./curves.js')).curves));

  program.command('cab')
    .description('drive the simulated train in a browser, with a panel for an instructor')
    .argument('[scenario]', 'scenario file (default: the first-run example)')
    .option('--on <target>', 'node, wamr, emulator or serial:PORT', 'node')
    .option('--port <number>', 'of the page; 0 picks a free one', '8044')
    .option('--display-port <number>', 'of the TCP interface for displays; 0 picks a free one', '8045')
    .option('--host <address>', 'where to listen; 0.0.0.0 lets a tablet in', '127.0.0.1')
    .option('--no-open', 'do not start a browser')
    .action(lazily(async () => (await import('./cab.js')).cab));

  program.command('campaign')
    .description('run random lines, drivers and faults against the firmware, and check every cycle')
    .option('--seed <number>', 'the same seed gives the same runs', '1')
    .option('--hours <number>', 'simulated time, of all shards together', '10')
    .addOption(new Option('--system <name>', 'train-protection system')
      .choices(NAMES_OF_SYSTEMS_WITH.name).default(USUAL.system))
    .option('--shard <I/N>', 'run only part I of N', '1/1')
    .option('--jobs <number>', 'worker threads (default: one for each core)')
    .option('--out <folder>', 'where the scenarios of violations are written', 'violations')
    .addOption(new Option('--days <number>', 'instead, keep one unit running this long without a restart')
      .conflicts(['hours', 'shard']))
    .addOption(new Option('--exhaustive', 'instead, try every pair of operations at every kind of border')
      .conflicts(['seed', 'hours', 'days']))
    .option('--line <file>', 'with --exhaustive: search the borders of this line')
    .option('--vehicle <file>', 'with --line: the train that runs on it')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./campaign.js')).campaign));

  program.command('check')
    .description('find out whether a line is safe for one or more vehicles')
    .argument('<line>', 'line file, railML file, TTOBench track or railtoolkit running path')
    .requiredOption('--vehicle <file>', 'vehicle file; repeat it for more',
      (file, files: string[] = []) => [...files, file])
    .addOption(new Option('--system <name>', 'train-protection system')
      .choices(NAMES_OF_SYSTEMS_WITH.checkLine).default(USUAL.system))
    .option('--report <file.html>', 'write a page with the track plan, the findings and the margins')
    .option('--plan <file.csv>', 'write the balise plan, with the telegrams for each aspect')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./check.js')).check));

  program.command('profile')
    .description('measure what a step of the firmware costs')
    .argument('[scenario]', 'scenario file (default: the reference workload)')
    .option('--on <target>', 'node, wamr, emulator, emulator:wamr or serial:PORT', 'node')
    .addOption(new Option('--system <name>', `whose reference workload (default: ${USUAL.system})`)
      .choices(NAMES_OF_SYSTEMS_WITH.name))
    .addOption(new Option('--tables <state>',
      `search for the dearest ${titlesWith('fullTables')} step with every table in this state`)
      .choices(['full', 'overflowing']))
    .option('--trials <count>', 'how many workloads that search tries (default: 300)')
    .option('--budget <cost>', 'exit with 1 if the worst step costs more, in the unit of the target')
    .option('--report <file.html>', 'write a page with the charts')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./profile.js')).profile));

  program.command('categories')
    .description(`print the ${titlesWith('trainDataTable')} train data that each driver input gives`)
    .requiredOption('--vehicle <file>', 'vehicle file')
    .option('--all', 'also list the pairs of label and axle load that are refused')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./categories.js')).categories));

  program.command('log')
    .description('show, filter and export a diagnostic memory')
    .argument('[file]', 'a log file')
    .option('--on <serial:PORT>', 'read a board instead')
    .option('--save <file>', 'keep the whole log as a log file')
    .option('--event <words>', 'only these events, separated by commas')
    .option('--reason <words>', 'only these reasons')
    .option('--mode <words>', 'only in these modes')
    .option('--from <time>', 'only from this time on, such as 2025-01-01T06:30 (UTC)')
    .option('--to <time>', 'only until this time, inclusive')
    .option('--csv <file.csv>', 'write the chosen records as a table')
    .option('--json', 'print one JSON line instead of the timeline')
    .action(lazily(async () => (await import('./log.js')).log));

  program.command('replay')
    .description('give recorded input frames to the firmware again and compare its output')
    .argument('<file>', 'a recording from "zbms run --record"')
    .option('--on <target>', 'node, wamr, emulator or serial:PORT', 'node')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./replay.js')).replay));

  withImageOptions(program.command('flash'))
    .description('list ports, show a board\'s status, or load it with a configuration, a module or a whole image')
    .option('--list', 'list the serial ports')
    .option('--on <target>', 'serial:PORT, emulator for a trial, or usb with --image')
    .option('--vehicle <file>', 'load this vehicle\'s configuration')
    .addOption(new Option('--system <name>', 'what the configuration is for')
      .choices(NAMES_OF_SYSTEMS_WITH.name).default(USUAL.system))
    .option('--set-clock', 'set the board\'s calendar time from this computer')
    .option('--image', 'build the whole image and write it through the chip\'s boot loader')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./flash.js')).flash));

  const board = program.command('board').description('build a board\'s image, or run it on the emulator');
  withImageOptions(board.command('build'))
    .description('build the image for a board')
    .option('--out <folder>', 'copy the image there')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./board.js')).build));
  withImageOptions(board.command('emulate'))
    .description('run the image under QEMU with its serial lines on pseudo-terminals, until interrupted')
    .option('--keep <folder>', 'keep the board\'s flash memory there from one start to the next')
    .option('--live', 'start in live operation instead of bench operation')
    .action(lazily(async () => (await import('./board.js')).emulate));

  const telegram = program.command('telegram').description('decode and encode Eurobalise telegrams');
  telegram.command('decode')
    .description('turn shaped bits or user bits into fields')
    .argument('<hex-or-file...>', 'hex digits, or a file of them')
    .option('--json', 'print one JSON line instead of YAML')
    .action(lazily(async () => (await import('./telegram.js')).decode));
  telegram.command('encode')
    .description('turn user bits, or fields as decode prints them, into shaped bits')
    .argument('<hex-or-file...>', 'hex digits, or a file of hex, YAML or JSON')
    .option('--json', 'print one JSON line')
    .action(lazily(async () => (await import('./telegram.js')).encode));
}

export async function main(argv: string[]): Promise<number> {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const program = new Command('zbms')
    .description('Test, flash and profile the zbms-onboard train-protection firmware')
    .version(version)
    .exitOverride();
  let status = 0;
  onNotice(noticePrinter());
  declareCommands(program, (load) => async (...values: unknown[]) => {
    status = await (await load())(...(values as never[]));
  });
  // A reader such as `head` may close the pipe before everything is printed.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    await program.parseAsync(argv);
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    if (!(error instanceof InputError)) throw error;
    printError(error);
    return EXIT_BAD_INPUT;
  }
}
