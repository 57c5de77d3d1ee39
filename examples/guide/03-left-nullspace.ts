/** A proper basis of the left nullspace of a matrix of rank 2 (Kailath 1980, page 459). */
import { glnull, tf } from 'descriptor-systems';

const G = tf`[1/s, 0, 1/s, s; 0, (s+1)^2, (s+1)^2, 0; -1, (s+1)^2, s^2 + 2*s, -s^2]`;

export const { N, info } = glnull(G, { poles: [-1] });
console.log(`rank ${info.nrank}, left Kronecker index ${info.degs.join(', ')}`);
console.log(String(tf(N)));
