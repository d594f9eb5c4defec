import { loadBundle } from './launch.js';

// All output is written synchronously, so nothing is lost by not waiting for Z3's threads.
loadBundle(__dirname).main(process.argv.slice(2)).then(process.exit);
