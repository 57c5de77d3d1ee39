import * as entries from './entries.js';
import { job } from './job.js';

console.log(JSON.stringify(await job(entries)));
