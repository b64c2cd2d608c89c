import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import Handlebars from 'handlebars';
import { literalOf } from '../emit/functions.js';
import { fillSkeleton } from '../package/skeletons.js';
import { assetPath, packageVersion } from '../support/root.js';
import { DATA_NAME, type ReportData } from './data.js';

/** Every report starts with this. A file that does not is the user's. */
export const SIGNATURE =
  '<!doctype html><!-- A legsmith report. The next `legsmith report` may replace this file. -->';

/** Inside a script element the page's parser acts on these, and it rewrites line endings before hashing. */
const inert = (script: string): string =>
  script.replace(/<(?=!--|\/?script[\s/>])/gi, '\\x3c').replace(/\r\n?/g, '\n');

const asset = (name: string): string => readFileSync(assetPath(name), 'utf8');

export function pageHtml(report: Omit<ReportData, 'licences'>, solver: string): string {
  const [script, style] = [asset('page.js'), asset('page.css')];
  const data: ReportData = { ...report, licences: JSON.parse(asset('page-licences.json')) };
  const scripts = [`var ${DATA_NAME} = ${literalOf(data)};`, solver, script].map(inert);
  const hashes = scripts.map((text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`);
  // Only these scripts run, and nothing can be fetched.
  const policy = `default-src 'none'; script-src ${hashes.join(' ')}; style-src 'unsafe-inline'; font-src data:; img-src data:; base-uri 'none'; form-action 'none'`;
  return fillSkeleton('report/page', {
    ...{ signature: SIGNATURE, policy, style, version: packageVersion() },
    name: Handlebars.escapeExpression(data.mechanism.name),
    scripts: scripts.map((text) => `<script>${text}</script>`).join('\n'),
  });
}
