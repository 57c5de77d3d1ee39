import { type DescriptorSystem, dss, Matrix } from 'descriptor-systems';

/**
 * A row of masses, each tied to its neighbours and to the ground by springs and dampers, with a rigid bar between
 * the first and the last (after Mehrmann and Stykel 2005). The states are the positions, the velocities and the force
 * in the bar, so the model has index 3. A force pushes the first mass, and the first three positions are measured.
 *
 * The row is symmetric and the bar moves both ends alike, so the force excites no antisymmetric motion: for an even
 * number of masses, the minimal order is that number.
 */
export function constrainedChain(masses: number): DescriptorSystem {
  const coupling = (between: number, toGround: number): Matrix =>
    Matrix.build(masses, masses, (i, j) => {
      const neighbours = i === 0 || i === masses - 1 ? 1 : 2;
      return i === j ? -(neighbours * between + toGround) : Math.abs(i - j) === 1 ? between : 0;
    });
  const [kilograms, springs, dampers] = [2, coupling(800, 50), coupling(0.5, 0.25)];
  const bar = Matrix.build(1, masses, (_, j) => (j === 0 ? 1 : j === masses - 1 ? -1 : 0));
  const I = Matrix.identity(masses);
  return dss({
    E: Matrix.blockDiagonal(I, I.scale(kilograms), Matrix.zeros(1)),
    A: Matrix.blocks([
      [0, I, 0],
      [springs, dampers, bar.transpose().neg()],
      [bar, 0, 0],
    ]),
    B: Matrix.build(2 * masses + 1, 1, (i) => (i === masses ? 1 : 0)),
    C: Matrix.identity(3, 2 * masses + 1),
  });
}
