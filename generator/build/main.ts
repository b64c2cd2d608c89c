// The last step of `npm run build`. It fills dist/assets with the small parts that are needed of large packages,
// and with their licences, so that users do not install those packages.
import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { assetPath } from '../support/root.js';
import { buildLibraries } from './libraries.js';
import { buildPage } from './page.js';

await Promise.all([buildLibraries(), buildPage()]);

const { resolve } = createRequire(import.meta.url);
copyFileSync(resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), assetPath('DejaVuSans.ttf'));
copyFileSync(resolve('dejavu-fonts-ttf/LICENSE'), assetPath('DejaVuSans-licence.txt'));
