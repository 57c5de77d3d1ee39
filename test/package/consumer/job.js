/** The main job, on every entry point, however they were loaded. */
export async function job({ main, slicot, io, pool: pools, plot }) {
  const G = io.readModel(io.writeModel(main.tf`[(s + 3)/(s - 1), s^2]`, 'mat'));
  const pool = pools.createPool({ workers: 2 });
  const { N, M } = await pool.run('grcf', G, { sdeg: -1 });
  const failure = await pool.run('gzero', G, { atol: -1 }).catch((error) => error);
  // The pool is left open, and must not keep Node alive.
  return {
    pole: main.gpole(G).finite[0].re.toFixed(9),
    factors: N instanceof main.DescriptorSystem && main.isstable(N) && main.isequal(N.rdiv(M), G),
    failure: failure instanceof main.DescriptorError && failure.code,
    rank: slicot.ab08nd({ a: [[-1]], b: [[1]], c: [[1]], d: [[0]] }).rank,
    plot: plot.bodePlot(G).includes('<svg'),
  };
}
