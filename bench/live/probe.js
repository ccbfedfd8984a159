// Loaded into the engine before its own code, so that a benchmark can ask what the process has used.
process.on('message', ({ collectGarbage }) => {
  // Buffers are freed in the background, and the second collection waits for that.
  if (collectGarbage) for (let count = 0; count < 2; count++) globalThis.gc();
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed, external } = process.memoryUsage();
  process.send({
    atMs: performance.now(),
    cpuMs: (user + system) / 1000,
    rssBytes: rss,
    liveBytes: heapUsed + external,
  });
});
process.channel.unref();
