// Preloaded into a measured process, to report its peak memory and processor time on descriptor 3.
process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));
