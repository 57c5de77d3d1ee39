/** The commands of `dstools`. */
import { Command, CommanderError, Option } from 'commander';
import type { Summary } from '../index.js';
import { formatSummary } from '../io/index.js';
import type { Operation, Parameter } from './catalogue.js';
import { type Delivery, execute } from './execute.js';
import { EXIT, exitCodeOf, messageOf } from './failure.js';
import { inputsOf } from './inputs.js';
import { type Flags, flagsOf, placeholderOf, planJobs, usagesOf } from './jobs.js';
import { addPlotCommand } from './plot-command.js';
import { addDeliveryFlags, addReadingFlags, type ReadingFlags, readingOf } from './shared-flags.js';

const GUIDE = `
A FILE is a MAT file, .npz, JSON, Octave's or typed text, or a transfer matrix as text. It may also be a folder or a list
of Matrix Market files (A.mtx B.mtx C.mtx), - for standard input, or a formula such as "[1/(s+1), s]".

Examples:
  dstools info plant.mat
  dstools gzero "(s+1)/(s^2+2)" --json
  dstools grcf plant.mat --sdeg -1 -o factors.mat
  dstools glinfnorm models/*.mat --pick value
  dstools plot bode plant.mat reduced.mat -o bode.svg
  dstools gminreal --help

Exit codes: 0 done, 1 the problem has no solution or an iteration failed, 2 a bad command line or file, 130 interrupted.`;

/** Operations under the names that people look for. */
const SHORTCUTS: { command: string; operation: string; help: string; describe?: Delivery['describe'] }[] = [
  {
    command: 'info',
    operation: 'summarize',
    help: 'Print the size, poles, zeros, normal rank, Kronecker structure and minimal order.',
    describe: (result, ms) => formatSummary(result as Summary, { ms }),
  },
  { command: 'convert', operation: 'dss', help: 'Write a model in another format, with -o.' },
];

const plain = (help: string): string => help.replaceAll('`', '');

/** The first sentence, cut to one line. */
function summaryOf(help: string): string {
  const [sentence] = plain(help)
    .replace(/\s+/g, ' ')
    .split(/\.(?: |$)/);
  return sentence.length > 96 ? `${sentence.slice(0, 95).replace(/,? \S*$/, '')}…` : sentence;
}

function addFlag(command: Command, parameter: Parameter): void {
  const { name, kind, help, choices } = parameter;
  const option = new Option(`--${name}${placeholderOf(parameter)}`, plain(help));
  command.addOption(choices ? option.choices(choices) : option);
  if (kind === 'flag') command.addOption(new Option(`--no-${name}`).hideHelp());
}

function addOperation(program: Command, name: string, operation: Operation, describe?: Delivery['describe']): void {
  const command = program
    .command(name)
    .summary(summaryOf(operation.help))
    .description(plain(operation.help).replace(/(?<!\n)\n(?![\n\s-])/g, ' '))
    .usage(usagesOf(operation).join(`\n       dstools ${name} `))
    .argument('[FILE...]');
  const flags = flagsOf(operation);
  for (const flag of flags) addFlag(command, flag);
  if (flags.some(({ kind }) => kind === 'flag'))
    command.addHelpText('after', '\n--no-NAME turns the switch --NAME off.');
  addDeliveryFlags(addReadingFlags(command)).action(async (files: string[], given: Flags & ReadingFlags & Delivery) => {
    const jobs = planJobs(name, operation, inputsOf(files), given, readingOf(given));
    process.exitCode = await execute(operation.name, jobs, { ...given, describe });
  });
}

/** Reads `--fast false` as `--no-fast`, and not as a file called "false". */
function withSwitches(words: readonly string[]): string[] {
  const isSwitch = (k: number): boolean => /^--\w+$/.test(words[k] ?? '') && /^(true|false)$/.test(words[k + 1] ?? '');
  return words.flatMap((word, k) => {
    if (isSwitch(k - 1)) return [];
    return isSwitch(k) && words[k + 1] === 'false' ? `--no-${word.slice(2)}` : word;
  });
}

export async function runCommand(words: readonly string[], operations: Operation[], version: string): Promise<void> {
  const program = new Command('dstools')
    .description('Operations on linear descriptor systems, from and to files.')
    .usage('OPERATION FILE... [--option value] [-o OUT] [--json]')
    .version(version)
    .enablePositionalOptions()
    .helpCommand('help [operation]', 'Explain an operation and its options')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'dstools:')) })
    .addHelpText('after', GUIDE)
    .exitOverride();
  for (const { command, operation, help, describe } of SHORTCUTS) {
    for (const found of operations.filter(({ name }) => name === operation)) {
      addOperation(program, command, { ...found, help }, describe);
    }
  }
  addPlotCommand(program);
  program.commandsGroup('Operations:');
  for (const operation of operations) addOperation(program, operation.name, operation);

  try {
    await program.parseAsync(withSwitches(words), { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
      return;
    }
    console.error(`dstools: ${messageOf(error)}`);
    process.exitCode = exitCodeOf(error);
  }
}
