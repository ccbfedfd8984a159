// Naming a port as `card:port`.
import { LIMITS, portName } from '../../src-shared/config/model.ts';
import { integer } from './arguments.ts';

export const PORT = {
  card: integer('The card', ...LIMITS.card),
  port: integer('The port', ...LIMITS.port),
};

export function nameOfPort({ card, port }: { card: number; port: number }): string {
  return portName(card, port);
}
