import { Piscina } from 'piscina';
import type { BandJob } from './annual/bands/plan.js';
import type { Job } from './backends.js';

const job = Piscina.workerData as Job | BandJob;

// Only what the job needs is loaded, since every worker pays for it at its start.
export default job.kind === 'bands'
  ? (await import('./annual/bands/piece.js')).pieceEvaluator(job)
  : (await import('./backends.js')).evaluatorFor(job);
