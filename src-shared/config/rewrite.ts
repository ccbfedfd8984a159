// Writes settings back into `.answ` text, keeping its comments, its layout and the macros of what did not change.
import { UserError } from '../base/user-error.ts';
import { type PortSetup, compareConfigs } from './changes.ts';
import { portLines, quoted, terminalLines } from './format.ts';
import type { Section } from './grammar.ts';
import type { Source } from './lexer.ts';
import type { MuxConfig, PortConfig, StationSettings, TerminalConfig } from './model.ts';
import type { Statement, Subject, ValueName } from './statement-reader.ts';
import { TextEdits, asWritten } from './text-edits.ts';
import {
  DEVICE_TYPES,
  DEVICE_TYPE_NAMES,
  deviceTypeOf,
  formatWord,
  readField,
  stationFromWords,
  storedFields,
  writeField,
} from './words.ts';

const INDENT = '  ';
const HIGHEST_WORD_WINDOW = 7;

/** One batch of changes. Each `old` is a subject of the statements that were parsed from the source. */
export class Rewriter {
  private readonly edits: TextEdits;
  private readonly bySubject = new Map<Subject | undefined, Statement[]>();

  constructor(
    private readonly source: Source,
    private readonly statements: readonly Statement[],
  ) {
    this.edits = new TextEdits(source.text);
    for (const statement of statements) {
      if (!this.bySubject.has(statement.subject)) this.bySubject.set(statement.subject, []);
      this.bySubject.get(statement.subject)!.push(statement);
    }
  }

  result(): string {
    return this.edits.result();
  }

  /** Why a port or terminal cannot be changed in this text, if it cannot. */
  obstacle(subject: Subject): string | undefined {
    const statement = this.bySubject.get(subject)!.find((statement) => !this.isInText(statement));
    if (!statement) return undefined;
    const { span, macro, keyword } = statement;
    return `Its ${keyword} statement is in ${macro === undefined ? span.file : `the macro ${macro}`}. Change it there.`;
  }

  setPort(old: PortConfig, port: PortConfig): void {
    const [head] = this.statementsOf(old);
    const rate = this.valueOf(old, 'rateBps');
    if (port.rateBps !== old.rateBps) this.set(old, 'rateBps', `${port.rateBps}`);
    if (port.electrical !== old.electrical && !this.set(old, 'electrical', port.electrical) && rate) {
      // The interface may be left out. Its place is before the speed.
      this.set(
        old,
        'rateBps',
        `${port.electrical} ${port.rateBps === old.rateBps ? asWritten(rate[1]) : port.rateBps}`,
      );
    }
    if (port.clock !== old.clock) this.set(old, 'clock', port.clock === 'internal' ? 'Int' : 'Ext');
    if (port.encoding !== old.encoding) this.set(old, 'encoding', port.encoding.toUpperCase());

    const lines = this.statementsOf(old).filter(({ keyword }) => keyword === 'Line');
    for (const [index, statement] of lines.entries()) {
      const line = port.lines[index];
      if (line === undefined) this.edits.remove(statement);
      else if (line !== old.lines[index]) this.edits.setValue(statement, statement.values[0]!, quoted(line));
    }
    const added = port.lines.slice(lines.length).map((line) => `Line ${quoted(line)}`);
    if (added.length > 0) this.edits.addBelow(lines.at(-1) ?? head!, added, lines.length > 0 ? '' : INDENT);
    if (port.idlePauseMs !== old.idlePauseMs) this.setOrAdd(old, 'Idle-Pause', 'idlePauseMs', `${port.idlePauseMs}`);
  }

  setTerminal(old: TerminalConfig, { name, station }: Pick<TerminalConfig, 'name' | 'station'>): void {
    const was = old.station;
    if (name !== old.name) this.set(old, 'name', quoted(name));
    const hasOwnWindow = this.valueOf(old, 'window') !== undefined || station.window > HIGHEST_WORD_WINDOW;
    this.setWords(old, hasOwnWindow ? { ...station, window: stationFromWords(old.written!).window } : station);
    if (station.modulo !== was.modulo && station.modulo === 8) this.drop(old, 'Modulo');
    else if (station.modulo !== was.modulo) this.setOrAdd(old, 'Modulo', 'modulo', `${station.modulo}`);
    if (hasOwnWindow && station.window !== was.window) this.setOrAdd(old, 'Window', 'window', `${station.window}`);
    if (!station.rej) this.drop(old, 'Rej');
    else if (!was.rej) this.add(old, 'Rej');
    if (station.xid !== was.xid && station.xid === '') this.drop(old, 'Xid');
    else if (station.xid !== was.xid) this.setOrAdd(old, 'Xid', 'xid', quoted(station.xid));
  }

  addPort(port: PortConfig): void {
    this.addToSection('Port-Definition', 'Port', portLines(port));
  }

  /** Below the other terminals of its port, if there are any. */
  addTerminal(terminal: TerminalConfig): void {
    const isNeighbour = ({ subject }: Statement): boolean => (subject as TerminalConfig).port === terminal.port;
    this.addToSection('Terminal-Definition', 'Term', terminalLines(terminal), isNeighbour);
  }

  remove(subject: Subject): void {
    for (const statement of this.statementsOf(subject)) this.edits.remove(statement);
  }

  /** Makes the ports and terminals of `old`, which the source holds, those of `config`. */
  setPorts(old: MuxConfig, config: MuxConfig): void {
    const { added, changed, removed } = compareConfigs(old, config);
    const terminalsOf = (setups: PortSetup[]): TerminalConfig[] => setups.flatMap(({ terminals }) => terminals);
    const isSame = (one: TerminalConfig, other: TerminalConfig): boolean =>
      one.zlu === other.zlu && one.port === other.port;
    for (const { port } of removed) this.remove(port);
    for (const { port } of changed)
      this.setPort(
        old.ports.find(({ name }) => name === port.name)!,
        port,
      );
    for (const was of old.terminals) if (!config.terminals.some((now) => isSame(was, now))) this.remove(was);
    const pairs = terminalsOf([...changed, ...added]).map((now) => ({
      now,
      was: old.terminals.find((was) => isSame(was, now)),
    }));
    for (const { was, now } of pairs) if (was) this.setTerminal(was, now);
    for (const { was, now } of pairs) if (!was) this.addTerminal(now);
    for (const { port } of added) this.addPort(port);
  }

  private setWords(old: TerminalConfig, station: StationSettings): void {
    const was = old.written!;
    const words = storedFields(station.role)
      .filter((field) => readField(was, field) !== station[field.name])
      .reduce((words, field) => ({ ...words, ...writeField(words, field, station[field.name]) }), was);
    const spell = (word: 'poll' | 'select' | 'option'): string => {
      const hex = formatWord(words, word);
      return /^0x/i.test(this.valueOf(old, word)?.[1].text ?? '') ? `0x${hex.slice(0, -1)}` : hex;
    };
    for (const word of ['poll', 'select'] as const) if (words[word] !== was[word]) this.set(old, word, spell(word));
    if (words.option === was.option) return;
    const exactType = DEVICE_TYPE_NAMES.find((type) => DEVICE_TYPES[type] === words.option);
    const hasOption = this.valueOf(old, 'option') !== undefined;
    if (station.role !== old.station.role || (exactType && !hasOption)) {
      this.set(old, 'deviceType', exactType ?? deviceTypeOf(station));
    }
    if (hasOption || !exactType) this.setOrAdd(old, 'Option', 'option', spell('option'));
  }

  private isInText({ span, macro }: Statement): boolean {
    return span.file === this.source.file && macro === undefined;
  }

  private statementsOf(subject: Subject): Statement[] {
    const obstacle = this.obstacle(subject);
    if (obstacle) throw new UserError(obstacle);
    return this.bySubject.get(subject)!;
  }

  /** The last mention, which is the one that counts. */
  private valueOf(subject: Subject, name: ValueName): [Statement, Statement['values'][number]] | undefined {
    return this.statementsOf(subject)
      .flatMap((statement) => statement.values.map((value): [Statement, typeof value] => [statement, value]))
      .filter(([, value]) => value.name === name)
      .at(-1);
  }

  /** Whether the value is in the text. */
  private set(subject: Subject, name: ValueName, written: string): boolean {
    const found = this.valueOf(subject, name);
    if (found) this.edits.setValue(...found, written);
    return found !== undefined;
  }

  private setOrAdd(subject: Subject, keyword: string, name: ValueName, written: string): void {
    if (!this.set(subject, name, written)) this.add(subject, `${keyword} ${written}`);
  }

  private add(subject: Subject, line: string): void {
    const statements = this.statementsOf(subject);
    this.edits.addBelow(statements.at(-1)!, [line], statements.length > 1 ? '' : INDENT);
  }

  private drop(subject: Subject, keyword: string): void {
    for (const statement of this.statementsOf(subject)) if (statement.keyword === keyword) this.edits.remove(statement);
  }

  private addToSection(
    section: Section,
    keyword: string,
    lines: string[],
    isPreferred?: (head: Statement) => boolean,
  ): void {
    const heads = this.statements.filter(
      (one) => one.keyword === keyword && one.subject && !this.obstacle(one.subject),
    );
    const head = heads.filter((one) => isPreferred?.(one)).at(-1) ?? heads.at(-1);
    if (head) return this.edits.addBelow(this.statementsOf(head.subject!).at(-1)!, lines, '', head);
    const heading = this.statements.find((one) => one.keyword === section && this.isInText(one));
    if (!heading) throw new UserError(`the text has no ${section} to put it in; add that heading`);
    this.edits.addBelow(heading, lines, INDENT);
  }
}
