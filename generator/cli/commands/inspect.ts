import { type Command, Option } from 'commander';
import { FORMATS, inspect, type InspectOptions, SUBJECTS } from '../../inspect/index.js';
import { InputError } from '../../support/input-error.js';
import { type ModelFlags, readModel, withModelFlags } from '../model-flags.js';
import { warn, write } from '../terminal.js';

interface Flags extends ModelFlags, InspectOptions {
  json?: boolean;
}

export function define(command: Command): void {
  withModelFlags(command)
    .argument('<model>', 'a model file, a URDF file or a DH table')
    .addOption(new Option('--what <subject>', 'what to show (default: an overview)').choices(SUBJECTS))
    .option('--task <task>', "default: the model's first, and all of them for the overview and the cost")
    .addOption(new Option('--format <format>', 'default: text').choices(FORMATS))
    .option('--leg <number>', 'only this leg, counted from 1', (text) =>
      /^\d+$/.test(text) ? Number(text) : NaN,
    )
    .option('--json', 'the same as --format json')
    .action(async (path: string, flags: Flags) => {
      const { what, task, leg, json, format = json ? 'json' : 'text' } = flags;
      if (json && format !== 'json')
        throw new InputError(`--json and --format ${format} contradict each other`);
      const { text, warnings } = inspect(readModel(path, flags), { what, task, leg, format });
      warn(warnings);
      await write(text);
    });
}
