// Preloaded into a measured process: reports its peak resident memory, in kilobytes.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => require('node:fs').writeSync(2, `peak ${process.resourceUsage().maxRSS}`));
}
