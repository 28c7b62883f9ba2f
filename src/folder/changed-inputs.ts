import { dirname } from 'node:path';
import { z } from 'zod';
import { type Fault, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Scenario } from '../scenario/load.js';
import { Inputs } from '../tables/files.js';
import { decodeText } from '../tables/text.js';
import { portablePath } from './record.js';

const recordSchema = z.object({
  inputs: z.record(z.string(), z.string()),
  cases: z.array(z.object({ name: z.string() })).min(1),
});

/** What a run's record says was read, and for which cases. */
export async function readRunRecord(file: string): Promise<z.infer<typeof recordSchema>> {
  const text = decodeText(await new Inputs().bytes(file), file);
  try {
    return recordSchema.parse(JSON.parse(text));
  } catch {
    return refuse({ file }, t`This is not the record of a run.`, t`Name the run.json in its output folder.`);
  }
}

/** The files that a scenario now reads, where they are not those that were recorded. */
export function changedInputs({ file, inputs }: Scenario, recorded: Record<string, string>): Fault[] {
  const now = new Map([...inputs.hashes].map(([path, hash]) => [portablePath(dirname(file), path), { path, hash }]));
  const before = new Map(Object.entries(recorded));
  return [...new Set([...now.keys(), ...before.keys()])]
    .filter((name) => now.get(name)?.hash !== before.get(name))
    .map((name) => ({
      file: now.get(name)?.path ?? name,
      cause: !now.has(name)
        ? t`That run read this file, and the scenario no longer does.`
        : before.has(name)
          ? t`This file has changed since that run.`
          : t`That run did not read this file.`,
      remedy: t`Run the scenario again, or restore the inputs.`,
    }));
}
