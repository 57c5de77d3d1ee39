/** The Kronecker-like form, for the algorithms that choose their own scaling and tolerances. */
export { type PencilTolerances, pencilTolerances } from '../slicot/kronecker/pencil-tolerances.js';
export { type KroneckerForm, kroneckerForm, type KroneckerJob, type PencilPart } from '../slicot/kronecker/sl-klf.js';
