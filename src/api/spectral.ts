export { evalfr } from '../analysis/evalfr.js';
