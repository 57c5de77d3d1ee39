import { job } from './job.js';
import * as entries from './plain-entries.js';

postMessage(await job(entries));
