import { inRepository, scratch } from './support.js';
import { inYardsticks } from './yardstick.js';

console.log('Whole studies with their maps and reports, on two workers');
for (const name of ['incinerator', 'logistics-centre']) {
  const args = ['run', inRepository(`scenarios/${name}/scenario.yaml`), '--workers', '2', '--out', scratch({})];
  await inYardsticks(name, args, { yardsticks: { atMost: 6 } });
}
