#!/usr/bin/env node
// The quick start is minified, which would spoil a stack trace.
const isQuick = ['check', 'decode', 'stats'].includes(process.argv[2]) && !process.env.ZSCOPE_DEBUG;
if (isQuick) require('./quick-start.js').load().run();
else import('../out/main/cli.js').then(({ run }) => run('zscope'));
