// Runs command lines one after another in this process. After each it writes NUL, the exit code and NUL to standard
// output, and NUL to standard error.
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const [node, , bin, commands] = process.argv;
process.stdout.setMaxListeners(0);
for (const [i, args] of JSON.parse(commands).entries()) {
  process.argv = [node, bin, ...args];
  await import(`${pathToFileURL(bin).href}?${i}`);
  process.stdout.write(`\0${process.exitCode ?? 0}\0`);
  process.stderr.write('\0');
  process.exitCode = 0;
}
