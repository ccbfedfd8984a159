// Schemas that several subjects use.
import { z } from 'zod';

export const captureId = z.int().min(1);
export const frameNumber = z.int().min(1);
export const fileName = z
  .string()
  .min(1)
  .max(4096)
  .regex(/^[^\0]*$/, 'a name cannot hold a null character');

/** The keys of a Selection. */
export const selection = { port: z.string().optional(), filter: z.string().optional() };
