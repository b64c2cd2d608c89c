// A model may be called anything. These are the names that are safe to take from it.
import { join } from 'node:path';

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

const keeping = (name: string, unwanted: RegExp): string =>
  [...name.replace(unwanted, '-')]
    .slice(0, 60)
    .join('')
    .replace(/^[-._]+|[-._]+$/g, '') || 'robot';

/** One path segment that every common file system accepts. */
export function folderName(modelName: string): string {
  const name = keeping(modelName.normalize('NFC'), /[^\p{L}\p{M}\p{N}._-]+/gu);
  return WINDOWS_DEVICE.test(name) ? `robot-${name}` : name;
}

/** The ending keeps it clear of the names that npm reserves. */
export function npmName(modelName: string): string {
  const plain = modelName.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return `${keeping(plain, /[^a-z0-9._-]+/g)}-kinematics`;
}

/** Where a package goes if no folder is given. */
export const defaultFolder = (modelName: string, parent = 'generated'): string =>
  join(parent, folderName(modelName));
