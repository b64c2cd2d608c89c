import { transform } from 'esbuild';
import { minify, type MinifyOptions } from 'terser';
import { LANGUAGE } from './link.js';
import type { BundleChoice } from './manifest.js';

const TERSER: MinifyOptions = {
  ecma: 2019,
  module: true,
  // No function moves into another, where each call would allocate it anew.
  compress: { inline: false, reduce_funcs: false, pure_getters: true },
};

export async function minified(module: string, format: BundleChoice['format']): Promise<string> {
  // esbuild does most of it, and leaves terser little to read.
  const shortened = await transform(module, { minify: true, target: LANGUAGE });
  const { code = '' } = await minify(shortened.code, TERSER);
  if (format === 'esm') return `${code}\n`;
  // Converted last, since terser would drop the note by which Node finds the names that CommonJS exports.
  const options = { format, platform: 'node', target: LANGUAGE, minify: true } as const;
  return `"use strict";${(await transform(code, options)).code}`;
}
