// The rasteriser and the font both come from npm, so labels show on a machine without fonts.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

const packageFile = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));

const ZOOM = 1.5;

let ready: Promise<void> | undefined;

export async function svgToPng(svg: string): Promise<Uint8Array> {
  await (ready ??= initWasm(packageFile('@resvg/resvg-wasm/index_bg.wasm')));
  const font = {
    fontBuffers: [packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')],
    defaultFontFamily: 'DejaVu Sans',
  };
  const drawing = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: ZOOM } });
  const image = drawing.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    drawing.free();
  }
}
