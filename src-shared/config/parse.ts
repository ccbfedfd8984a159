// `.answ` text to a checked configuration. This file follows the sections; grammar.ts has the statements.
import { UserError } from '../base/user-error.ts';
import { type Problem, checkConfig } from './checks.ts';
import { type Diagnostic, Diagnostics, ReadingStopped, type Span, formatPlace, startOf } from './diagnostics.ts';
import { CARD_RULE, type Draft, KEYWORDS, RULES, type Rule, SECTIONS, type Section } from './grammar.ts';
import { type Source, type Token, type TokenLine, shown } from './lexer.ts';
import { type MuxConfig, muxConfig } from './model.ts';
import { type IncludeReader, Preprocessor } from './preprocessor.ts';
import { type Statement, StatementReader, type Subject, spellingFix, keywordAmong } from './statement-reader.ts';
import { DEVICE_TYPE_NAMES } from './words.ts';

export interface ParseOptions {
  include?: IncludeReader;
  checkLine?: Draft['checkLine'];
}

export interface ParsedAnsw {
  /** Absent if there is any error. */
  config?: MuxConfig;
  /** In the order of the text, file by file. */
  diagnostics: Diagnostic[];
  statements: Statement[];
}

export const HEADINGS = ['TTGEN', ...SECTIONS, 'End$'] as const;
const ALL_KEYWORDS = [...HEADINGS, ...KEYWORDS];

function refuseInclude(): never {
  throw new UserError('#include works only in a configuration that is saved as a file');
}

export function parseAnsw(source: Source, { include = refuseInclude, checkLine }: ParseOptions = {}): ParsedAnsw {
  const diagnostics = new Diagnostics();
  const parser = new Parser(source.file, { config: muxConfig({ cards: [] }), checkLine }, diagnostics);
  try {
    parser.read(new Preprocessor(diagnostics, include).lines(source));
    parser.check();
  } catch (error) {
    if (!(error instanceof ReadingStopped)) throw error;
  }
  const hasError = diagnostics.all.some(({ severity }) => severity === 'error');
  const files = [...new Set([source.file, ...diagnostics.all.map(({ file }) => file)])];
  return {
    config: hasError ? undefined : parser.draft.config,
    diagnostics: diagnostics.all.sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.offset - b.offset),
    statements: parser.statements,
  };
}

class Parser {
  readonly statements: Statement[] = [];
  private readonly statementsOf = new Map<Subject, Statement[]>();
  private readonly singles = new Map<string, Statement>();
  private section?: Section | 'skipped';
  private furthestSection = -1;
  private hasEnded = false;
  private lastSpan: Span;

  constructor(
    file: string,
    readonly draft: Draft,
    private readonly diagnostics: Diagnostics,
  ) {
    this.lastSpan = startOf(file);
  }

  read(lines: Iterable<TokenLine>): void {
    let isFirst = true;
    for (const line of lines) {
      if (isFirst && !keywordAmong(line[0], ['TTGEN'])) {
        this.diagnostics.error(line[0].span, `the first statement is ${shown(line[0])}; start the file with TTGEN`);
        if (!keywordAmong(line[0], ALL_KEYWORDS)) line.length = 0;
      }
      isFirst = false;
      for (const pending = line.reverse(); pending.length > 0;) {
        const start = pending.pop()!;
        if (this.hasEnded) return this.diagnostics.warning(start.span, 'the text after End$ is ignored; remove it');
        this.lastSpan = start.span;
        this.readStatement(start, pending);
      }
    }
    if (isFirst) this.diagnostics.stop(this.lastSpan, 'the file has no statements; a configuration starts with TTGEN');
    if (!this.hasEnded) this.diagnostics.error(this.lastSpan, 'End$ is missing; add it, if the file was not cut short');
  }

  private readStatement(start: Token, pending: Token[]): void {
    const heading = keywordAmong(start, HEADINGS);
    const keyword = keywordAmong(start, KEYWORDS);
    // HP's compiler options may follow TTGEN.
    if (heading === 'TTGEN' && !keywordAmong(pending.at(-1), HEADINGS)) pending.length = 0;
    if (heading) this.readHeading(heading, start);
    else if (start.kind === 'word' && /-def\w*$/i.test(start.text)) this.readUnknownHeading(start);
    else if (this.isSkipped(keyword, pending)) pending.length = 0;
    else if (keyword) this.readRule(keyword, RULES[keyword]!, start, pending);
    else if (this.section === CARD_RULE.section && start.kind === 'word' && /^[a-z][\w.+-]{0,39}$/i.test(start.text)) {
      this.readRule('Card', CARD_RULE, start, pending);
    } else {
      this.diagnostics.error(start.span, `${shown(start)} is not a statement; ${unknownStatementFix(start)}`);
      pending.length = 0;
    }
  }

  /** One of our terminals is never passed over in silence, wherever it stands and however its keyword is spelled. */
  private isSkipped(keyword: string | undefined, pending: Token[]): boolean {
    if (this.section !== 'skipped' && !this.draft.isSkipping) return false;
    return keyword !== 'Term' && !pending.some((token) => keywordAmong(token, DEVICE_TYPE_NAMES));
  }

  private readHeading(heading: (typeof HEADINGS)[number], start: Token): void {
    this.statements.push({ keyword: heading, span: start.span, values: [] });
    if (heading === 'End$') this.hasEnded = true;
    if (heading === 'End$' || heading === 'TTGEN') return;
    const place = SECTIONS.indexOf(heading);
    if (place < this.furthestSection) {
      this.diagnostics.error(start.span, `${heading} is out of order; put it before ${SECTIONS[this.furthestSection]}`);
    }
    this.furthestSection = Math.max(this.furthestSection, place);
    if (heading === 'Node-Definition') this.skipSection(start);
    else this.enter(heading);
  }

  private readUnknownHeading(start: Token): void {
    const subjectOf = (heading: string): string => heading.split('-')[0]!;
    const known = SECTIONS.find((section) => spellingFix(subjectOf(start.text), [subjectOf(section)]));
    if (!known) return this.skipSection(start);
    this.diagnostics.error(start.span, `${shown(start)} is not a section; did you mean ${known}?`);
    this.readHeading(known, start);
  }

  private skipSection(start: Token): void {
    this.diagnostics.warning(start.span, `${shown(start)} is skipped: HDLC-NRM does not use it, so it can be removed`);
    this.enter('skipped');
  }

  private enter(section: Section | 'skipped'): void {
    this.section = section;
    Object.assign(this.draft, { port: undefined, terminal: undefined, isSkipping: false });
  }

  private readRule(keyword: string, rule: Rule, start: Token, pending: Token[]): void {
    const reader = new StatementReader(keyword, start, pending, rule.example, this.diagnostics);
    if (rule.follows && !this.draft[rule.follows === 'Port' ? 'port' : 'terminal']) {
      reader.fault(`${keyword} has no ${rule.follows} to apply to; put it right after one, in ${rule.section}`);
      return reader.skipRest();
    }
    if (this.section !== rule.section) this.reportMisplaced(reader, rule.section);
    const { statement } = reader;
    statement.subject = rule.read(reader, this.draft) ?? undefined;
    if (reader.next && !keywordAmong(reader.next, ALL_KEYWORDS)) {
      const isComment = /^[;*#]/.test(reader.next.text);
      const fix = isComment ? 'put a comment after a statement in /* */' : `write it like ${rule.example}`;
      if (!reader.hasFault) reader.fault(`${shown(reader.next)} is one value too many; ${fix}`, reader.next.span);
      reader.skipRest();
    }
    this.keep(statement, rule);
  }

  private reportMisplaced(reader: StatementReader, section: Section): void {
    const isHeadingMissing = SECTIONS.indexOf(section) > this.furthestSection;
    const fix = isHeadingMissing ? 'add that heading before it' : 'move it there';
    this.diagnostics.error(reader.start.span, `${reader.statement.keyword} belongs in ${section}; ${fix}`);
    if (isHeadingMissing) this.enter(section);
  }

  private keep(statement: Statement, rule: Rule): void {
    const { keyword, subject, span } = statement;
    this.statements.push(statement);
    if (subject && !this.statementsOf.has(subject)) this.statementsOf.set(subject, []);
    if (subject) this.statementsOf.get(subject)!.push(statement);
    if (!rule.isSingle) return;
    const earlier = this.singles.get(keyword);
    if (earlier && earlier.subject === subject) {
      this.diagnostics.warning(span, `this ${keyword} replaces the one at ${formatPlace(earlier.span)}; remove one`);
    }
    this.singles.set(keyword, statement);
  }

  check(): void {
    const { config } = this.draft;
    if (!this.singles.has('Terminal-ZLU')) {
      config.terminalZlus = config.terminals.reduce((highest, { zlu }) => Math.max(highest, zlu), config.terminalZlus);
    }
    for (const problem of checkConfig(config))
      this.diagnostics.add(problem.severity, this.spanOf(problem), problem.message);
  }

  /** The value's last mention. An option word that is not written comes from the device type. */
  private spanOf({ subject, value }: Problem): Span {
    const statements = this.statementsOf.get(subject)!;
    const values = statements.flatMap((statement) => statement.values).reverse();
    const found = values.find(({ name }) => name === value) ?? values.find(({ name }) => name === 'deviceType');
    return (found ?? statements[0]!).span;
  }
}

function unknownStatementFix({ kind, text }: Token): string {
  if (kind !== 'word' || /^\d/.test(text)) return 'to continue the line above, end that line with ~';
  return spellingFix(text, ALL_KEYWORDS) ?? 'remove it, or make the line a comment by starting it with *';
}
