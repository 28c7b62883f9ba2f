import { Piscina } from 'piscina';
import { evaluatorFor } from './backends.js';
import type { Evaluator, Job } from './job.js';

const evaluate: Evaluator = evaluatorFor(Piscina.workerData as Job);

export default evaluate;
