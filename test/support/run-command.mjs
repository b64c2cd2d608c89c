// Runs a command line in this process, where the libraries are already loaded and optimised. Node loads this file
// itself, so that Vite does not see its import.
import { Buffer } from 'node:buffer';
import process from 'node:process';
import { Readable, Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';

let runs = 0;

function recorder() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _, done) {
      chunks.push(Buffer.from(chunk));
      done();
    },
  });
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

/** The status and the output. It borrows the process's arguments, streams and folder, so await one before the next. */
export async function runCommand(bin, args, { cwd, input = '' }) {
  const [out, errors] = [recorder(), recorder()];
  const borrowed = {
    argv: [process.execPath, bin, ...args],
    stdin: Readable.from([Buffer.from(input)]),
    stdout: out.stream,
    stderr: errors.stream,
  };
  const [own, ownFolder] = [Object.getOwnPropertyDescriptors(process), process.cwd()];
  process.chdir(cwd);
  for (const [name, value] of Object.entries(borrowed)) Object.defineProperty(process, name, { value });
  try {
    await import(`${pathToFileURL(bin).href}?${++runs}`);
    return { status: process.exitCode ?? 0, stdout: out.text(), stderr: errors.text() };
  } finally {
    for (const name of Object.keys(borrowed)) Object.defineProperty(process, name, own[name]);
    process.exitCode = undefined;
    process.chdir(ownFolder);
    // `solve --poses` trades speed for a small heap, which the next tests should not inherit.
    setFlagsFromString('--heap-growing-percent=0');
  }
}
