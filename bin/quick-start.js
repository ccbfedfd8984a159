// Loads the commands that read a capture with V8's bytecode from the build, which saves a third of their start.
// This folder is CommonJS for the same reason: Node's loader of ES modules takes time to start.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, '../out/quick-start/commands.cjs');
/** Any other Node finds none, and compiles the script as usual. */
const bytecodePath = `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;

function load() {
  const cachedData = existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined;
  const source = `(function (exports, require, __filename) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(source, { filename, cachedData });
  const commands = {};
  script.runInThisContext()(commands, require, filename);
  return { run: commands.run, script };
}

module.exports = { load, bytecodePath };
