export { summarize, type Summary } from '../analysis/summarize.js';
