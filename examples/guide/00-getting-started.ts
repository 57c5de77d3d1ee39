/** Section 3.2: building models, converting them, and operating on them. */
import { dss, gminreal, gpole, gzero, isregular, tf } from 'descriptor-systems';

export const Gc = tf`[s^2 s/(s+1); 0 1/s]`;
export const Gd = tf('[z^2 z/(z-2); 0 1/z]', { ts: 0.5 });
console.log(Gc, Gd);

// The same Gc from its matrices.
export const byHand = dss({
  A: [
    [1, 0, 0, 0, 0],
    [0, 1, 0, 0, 0],
    [0, 0, 1, 0, 0],
    [0, 0, 0, -1, 0],
    [0, 0, 0, 0, 0],
  ],
  E: [
    [0, 1, 0, 0, 0],
    [0, 0, 1, 0, 0],
    [0, 0, 0, 0, 0],
    [0, 0, 0, 1, 0],
    [0, 0, 0, 0, 1],
  ],
  B: [
    [0, 0],
    [0, 0],
    [-1, 0],
    [0, 1],
    [0, 1],
  ],
  C: [
    [1, 0, 0, -1, 0],
    [0, 0, 0, 0, 1],
  ],
  D: [
    [0, 1],
    [0, 0],
  ],
});
console.log(`the matrices realize\n${String(tf(byHand))}`);

// A model whose pencil is singular can be written down, but has no transfer function.
export const singular = dss({ A: 0, E: 0, B: 1, C: 1 });
console.log('regular:', isregular(singular));

// Five states, but a McMillan degree of 4: as many poles as zeros, the infinite ones counted.
export const sysc = dss(Gc);
export const [poles, zeros] = [gpole(sysc), gzero(sysc)];
console.log(`order ${sysc.order}, minimal order ${gminreal(sysc).sys.order}`);
console.log('poles', poles.finite, `and ${poles.infinite} infinite`);
console.log('zeros', zeros.finite, `and ${zeros.infinite} infinite`);

// Operations invert nothing, so their results need not be minimal.
export const inverse = sysc.inv();
export const conjugate = dss(Gd).conjugate();
console.log(`the inverse, of order ${inverse.order}, is\n${String(tf(inverse))}`);
console.log(`the conjugate of Gd is\n${String(tf(conjugate))}`);
