/** Prints the README's picture: `npx tsx examples/readme-plot.ts > docs/images/reduction.svg`. */
import { gbalmr } from 'descriptor-systems';
import { sigmaPlot } from 'descriptor-systems/plot';
import { constrainedChain } from './constrained-chain.js';

const full = constrainedChain(20).select([0]);
const { sys } = gbalmr(full, { order: 8 });
const systems = [
  { system: full, label: `${full.order} states, index 3` },
  { system: sys, label: `${sys.order} states, by gbalmr` },
];
console.log(sigmaPlot(systems, { title: 'A constrained row of masses', range: [1, 100] }));
