// Runs command lines in one process, so that they load the libraries once. A NUL ends each one's output.
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const [node, , bin, commands] = process.argv;
process.stdout.setMaxListeners(0);
for (const line of JSON.parse(commands)) {
  process.argv = [node, bin, ...line.split(' ')];
  await import(`${pathToFileURL(bin).href}?${encodeURIComponent(line)}`);
  if (process.exitCode) throw new Error(`legsmith ${line} ended with ${process.exitCode}`);
  process.stdout.write('\0');
}
