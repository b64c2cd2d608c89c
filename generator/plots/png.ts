// The rasteriser and the font both come from npm, so labels show on a machine without fonts.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { assetPath } from '../support/root.js';
import { SIGNATURES } from './signatures.js';

const packageFile = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));

const ZOOM = 1.5;

/** A chunk is its data's length, its type and data, and their CRC. The first one ends at byte 33. */
function signed(png: Uint8Array): Uint8Array {
  const chunk = Buffer.from(`....${SIGNATURES.png}....`, 'latin1');
  chunk.writeUInt32BE(SIGNATURES.png.length - 4, 0);
  chunk.writeUInt32BE(0x5b8125f5, chunk.length - 4);
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
}

let ready: Promise<void> | undefined;

export async function svgToPng(svg: string): Promise<Uint8Array> {
  await (ready ??= initWasm(packageFile('@resvg/resvg-wasm/index_bg.wasm')));
  const font = {
    fontBuffers: [readFileSync(assetPath('DejaVuSans.ttf'))],
    defaultFontFamily: 'DejaVu Sans',
  };
  const drawing = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: ZOOM } });
  const image = drawing.render();
  try {
    return signed(image.asPng());
  } finally {
    image.free();
    drawing.free();
  }
}
