/** The flags that commands have in common. */
import { type Command, Option } from 'commander';
import { MODEL_FORMATS, type ReadOptions } from '../io/index.js';
import { EXTENSIONS } from './output.js';
import { realOf } from './values.js';

export interface ReadingFlags {
  variable?: string;
  cFromB?: boolean;
  modelTs?: number;
  maxBytes?: number;
}

export const numberOption = (flag: string, help: string): Option =>
  new Option(`${flag} <number>`, help).argParser((word) => realOf(word, flag));

export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--variable <name>', 'the struct that holds the model, if the file has several')
    .option('--c-from-b', 'take C = Bᵀ if the file has no C')
    .addOption(numberOption('--model-ts', 'the sampling time, if the file states none'))
    .addOption(numberOption('--max-bytes', 'the most bytes of a file, packed or unpacked (default: 512 MiB)'));
}

export const readingOf = ({ variable, cFromB, modelTs, maxBytes }: ReadingFlags): ReadOptions => ({
  variable,
  cFromB,
  ts: modelTs,
  maxBytes,
});

export function addDeliveryFlags(command: Command): Command {
  const extensions = Object.keys(EXTENSIONS).join(' ');
  return command
    .optionsGroup('Results:')
    .option('-o, --out <file>', `write the result to a file (${extensions}); {name} stands for each FILE's name`)
    .addOption(new Option('--format <format>', 'the format of that file, whatever its name').choices(MODEL_FORMATS))
    .option('--sparse', 'store only the nonzero entries, in a MAT file or Matrix Market')
    .option('--json', 'print JSON, with all digits and entries')
    .option('--pick <field>', 'keep one part of the result, such as N or info.nrank')
    .optionsGroup('Many files:')
    .addOption(numberOption('--workers', 'the most threads (default: one for each core)'))
    .option('--progress', 'show the progress bar (default: in a terminal)')
    .option('--no-progress', 'hide it');
}
