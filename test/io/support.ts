import { DescriptorError, dss } from 'descriptor-systems';
import { expect } from 'vitest';

/** No matrix is symmetric or shares its size with another, so a mix-up shows. */
export const SAMPLE = dss({
  A: [
    [0, 1, 0],
    [-2.5, -3, 0.125],
    [4, 0, -1e-7],
  ],
  E: [
    [1, 2, 0],
    [0, 1, 0],
    [0, 0, 0],
  ],
  B: [
    [0, 1],
    [3, 0],
    [0, -7],
  ],
  C: [[1, 0, 2]],
  D: [[0, 0.5]],
  ts: 0.25,
});

export const SAMPLE_TEXT = `A = [0 1 0; -2.5 -3 0.125; 4 0 -1e-7];
E = [1 2 0; 0 1 0; 0 0 0];
B = [0 1; 3 0; 0 -7];
C = [1 0 2];
D = [0 0.5];
Ts = 0.25;
`;

export function expectSame(actual, expected) {
  expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
}

export function expectRefusal(read, code, message) {
  expect(read).toThrow(DescriptorError);
  expect(read).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
}
