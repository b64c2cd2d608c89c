import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));

/** The browser that LEGSMITH_CHROMIUM names, else the one on the PATH. */
export const CHROMIUM = process.env.LEGSMITH_CHROMIUM || onPath.find((path) => existsSync(path));

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];
/** For WebGL alone. Painting the whole page on an emulated GPU is many times slower than painting it without one. */
const SOFTWARE_WEBGL = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
];

/** A window takes long to open, so a blank tab keeps this one open for all reports. */
export async function launch() {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: [...QUIET, ...SOFTWARE_WEBGL] });
  const context = await browser.newContext({
    reducedMotion: 'reduce',
    viewport: { width: 1100, height: 720 },
  });
  await context.newPage();
  return context;
}

/** Opens a report. `faults` collects errors, and requests for anything but the file itself. */
export async function open(context, file, { withoutWebGL = false, viewport } = {}) {
  const page = await context.newPage();
  if (viewport) await page.setViewportSize(viewport);
  const [url, faults] = [pathToFileURL(file).href, []];
  page.setDefaultTimeout(60_000);
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error.stack)));
  page.on(
    'request',
    (request) => request.url() === url || request.url().startsWith('data:') || faults.push(request.url()),
  );
  if (withoutWebGL) {
    await page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest);
      };
    });
  }
  await page.goto(url);
  await page.waitForSelector('#sections details', { state: 'attached' }).catch((error) => {
    throw new Error(faults.join('\n'), { cause: error });
  });
  return { page, faults };
}
