// Where a configuration's text began: in a file, or as text made from the running ports.
import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Source } from '../../../src-shared/config/lexer.ts';
import { type ParsedAnsw, parseAnsw } from '../../../src-shared/config/parse.ts';
import { lineChecker, readText } from '../../mux/config-file.ts';
import type { FileScope } from '../../system/file-scope.ts';

export interface OriginFile {
  title: string;
  text: string;
  /** Absent for an upload, whose includes are found in the scope's own folder. */
  folder?: string;
}

let lastId = 0;

export class Origin {
  readonly id = ++lastId;
  readonly name: string;
  /** The file's text, with LF for each line end. */
  readonly text: string | undefined;
  private readonly included = new Map<string, string>();

  constructor(readonly file?: OriginFile) {
    this.name = file?.title.replace(/\.tmem$/i, '.answ') ?? 'untitled.answ';
    this.text = file?.text.replace(/\r\n?/g, '\n');
  }

  /** With the line ends that the file had. */
  forSaving(text: string): string {
    return this.file?.text.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
  }

  /** Without a scope, any file may be included, as for a configuration named on the command line. */
  parse(text: string, files: FileScope | undefined): ParsedAnsw {
    const include = (name: string, fromFile: string): Source => {
      const source = this.include(name, fromFile, files);
      this.included.set(source.file, source.text);
      return source;
    };
    return parseAnsw({ file: this.name, text }, { include, checkLine: lineChecker() });
  }

  /** With its includes as `parse` last read them, which is how they are running. */
  parseAgain(text: string): ParsedAnsw {
    const include = (name: string, fromFile: string): Source =>
      this.asLastRead(includedName(name, fromFile), new UserError(`${name} has not been read`));
    return parseAnsw({ file: this.name, text }, { include });
  }

  include(name: string, fromFile: string, files: FileScope | undefined): Source {
    const file = includedName(name, fromFile);
    let path = this.file?.folder === undefined ? file : resolve(this.file.folder, file);
    try {
      path = files?.resolve(path) ?? path;
    } catch (error) {
      // What the command line's configuration included is part of it. No other file outside the scope is ever read.
      return this.asLastRead(file, error);
    }
    return { file, text: readText(path, file) };
  }

  private asLastRead(file: string, failure: unknown): Source {
    const text = this.included.get(file);
    if (text === undefined) throw failure;
    return { file, text };
  }
}

function includedName(name: string, fromFile: string): string {
  return isAbsolute(name) ? normalize(name) : join(dirname(fromFile), name);
}
