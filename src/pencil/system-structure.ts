/** The Kronecker structure of the pencils of a model. */
export { poleStructure, type SystemStructure, systemStructure } from '../slicot/kronecker/sl-gzero.js';
