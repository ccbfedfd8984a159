// The importers advise in the command line's flags. The window has a field for each of them.

const FIELDS: Record<string, string> = {
  from: 'Format',
  encoding: 'Encoding',
  rate: 'Rate',
  data: 'Data channel',
  clock: 'Clock',
};
const FLAG = `--(${Object.keys(FIELDS).join('|')})\\b`;

export function inWindowWords(message: string): string {
  return message
    .replace(/ \(--[a-z-]+\)/g, '')
    .replace(/add --from \w+(\|\w+)+/, 'choose it under “Format”')
    .replace(/add --from \w+( or --from \w+)?/, 'choose its “Format”')
    .replace(new RegExp(`Leave out ${FLAG}`), (_, flag: string) => `Set “${FIELDS[flag]}” back to Automatic`)
    .replace(new RegExp(`(?<= )${FLAG}`, 'g'), (_, flag: string) => `“${FIELDS[flag]}”`);
}
