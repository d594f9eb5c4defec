import { Bundles } from './bundles.js';

/** The build runs this in the project's root, where these commands do the worked examples. */
async function warmUp(): Promise<void> {
  const bundles = new Bundles(__dirname);
  const { main } = bundles.loadMain();
  for (const command of ['check', 'verify']) await main([command]);
  bundles.saveCaches();
}

void warmUp();
