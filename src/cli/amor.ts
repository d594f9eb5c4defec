import { Bundles } from './bundles.js';

const main = new Bundles(__dirname).loadMain();

// All output is written synchronously, so nothing is lost by not waiting for Z3's threads.
main(process.argv.slice(2)).then(process.exit);
