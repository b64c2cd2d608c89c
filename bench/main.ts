// `npm run bench` runs every suite, and `npm run bench -- speed search` the named ones. Each gets its own process,
// so that what the compiler learnt in one does not shape another.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

const suites = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !suites.includes(name));

if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are ${suites.join(', ')}.`);
  process.exitCode = 2;
} else if (asked.length === 1) {
  const suite = (await import(`./suites/${asked[0]}.js`)) as { run(): Promise<void> };
  await suite.run();
} else {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
  for (const name of asked.length > 0 ? asked : suites) {
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name], {
      stdio: 'inherit',
    });
    if (status !== 0) process.exitCode = 1;
  }
}
