export { sb01bd, type Sb01bdArguments, type Sb01bdResult } from './sb01bd.js';
