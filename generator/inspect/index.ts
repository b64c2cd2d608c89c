import { InputError } from '../support/input-error.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import { costOf } from './cost.js';
import { deriveSheet } from './derivation.js';
import { factsJson, sheetJson } from './formats/json.js';
import { factsLatex, sheetLatex } from './formats/latex.js';
import { factsScript, sheetScript } from './formats/script.js';
import { factsText, sheetText } from './formats/text.js';
import { planEvenIfOpen } from './open-plan.js';
import { overviewOf } from './overview.js';
import { STAGES } from './sheet.js';

const PRINTERS = {
  text: { sheet: sheetText, facts: factsText },
  latex: { sheet: sheetLatex, facts: factsLatex },
  mathjs: { sheet: sheetScript, facts: factsScript },
  json: { sheet: sheetJson, facts: factsJson },
};

export const SUBJECTS = [...STAGES, 'cost'] as const;
export const FORMATS = Object.keys(PRINTERS) as (keyof typeof PRINTERS)[];

export interface InspectOptions {
  /** Default: an overview. */
  what?: (typeof SUBJECTS)[number];
  /** Default: the model's first task, and all its tasks for the overview and the cost. */
  task?: string;
  format?: keyof typeof PRINTERS;
  /** Counted from 1. */
  leg?: number;
}

export function inspect(
  mechanism: Mechanism,
  options: InspectOptions = {},
): { text: string; warnings: string[] } {
  const { what, task, format = 'text' } = options;
  const leg = legIndex(mechanism, options);
  const { plan, open } = planEvenIfOpen(mechanism, { tasks: task === undefined ? undefined : [task] });
  const isDerivation = what !== undefined && what !== 'cost';
  if (open && !isDerivation) throw open;
  const print = PRINTERS[format];
  const lines = isDerivation
    ? print.sheet(deriveSheet(mechanism, plan.analysis.tasks[0].name, what, leg))
    : print.facts(what ? costOf(plan) : overviewOf(plan, leg));
  return { text: `${lines.join('\n')}\n`, warnings: open ? [open.message] : plan.analysis.warnings };
}

function legIndex({ legs }: Mechanism, { leg, what }: InspectOptions): number | undefined {
  if (leg === undefined) return undefined;
  if (!Number.isInteger(leg) || leg < 1 || leg > legs.length) {
    throw new InputError(
      `--leg must be ${legs.length > 1 ? `from 1 to ${legs.length}` : '1: the model has one leg'}`,
    );
  }
  if (what === 'cost')
    throw new InputError('--leg does not apply to the cost: legs of one type share their kernels');
  return leg - 1;
}
