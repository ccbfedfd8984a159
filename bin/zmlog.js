#!/usr/bin/env node
import { run } from '../out/main/cli.js';

await run('zmlog');
