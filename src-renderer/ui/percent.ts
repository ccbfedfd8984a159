/** A share from 0 to 1, in whole percent. Progress rounds down, so that 100 % means done. */
export function wholePercent(share: number, round = Math.floor): string {
  return `${round(100 * share)}\u00a0%`;
}
