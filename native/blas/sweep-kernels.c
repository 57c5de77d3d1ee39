#include "blas/sweep-kernels.h"

/* The factors of one step. */
typedef struct {
  pair taken[2], given[2];
} step;

INLINE step step_at(int depth, const double *const factors[2], int i) {
  step by;
  UNROLLED for (int k = 0; k < depth; k++) by.taken[k] = splat(factors[k][2 * i]), by.given[k] = splat(factors[k][2 * i + 1]);
  return by;
}

INLINE pair advance(int depth, const step *by, pair carried[2], pair x) {
  UNROLLED for (int k = 0; k < depth; k++) {
    const pair carried_on = carried[k] + by->taken[k] * x;
    x += by->given[k] * carried[k];
    carried[k] = carried_on;
  }
  return x;
}

/* Up `width` columns from the row x, two rows at a time. Each vector holds a row of two of them, which are `ld` apart. */
INLINE void run_up(int depth, int width, int steps, const double *one, const double *two, double *x, int ld) {
  double *at[6];
  pair carried[3][2];
  UNROLLED for (int c = 0; c < width; c++) at[c] = x + 1 + c * ld;
  UNROLLED for (int c = 0; c < width; c += 2)
    UNROLLED for (int k = 0; k < depth; k++) carried[c / 2][k] = (pair){at[c][k], at[c + 1][k]};
  AS_WRITTEN for (const double *end = one + 2 * (steps & ~1); one != end; one += 4, two += 4) {
    DETACH(one);
    if (depth == 2) DETACH(two);
    const step by[] = {step_at(depth, (const double *[]){one, two}, 0), step_at(depth, (const double *[]){one, two}, 1)};
    UNROLLED for (int c = 0; c < width; c += 2) {
      at[c] -= 2, at[c + 1] -= 2;
      DETACH(at[c]);
      DETACH(at[c + 1]);
      const pair left = load(at[c]), right = load(at[c + 1]);
      const pair lower = advance(depth, by, carried[c / 2], (pair){left[1], right[1]});
      const pair upper = advance(depth, by + 1, carried[c / 2], (pair){left[0], right[0]});
      store(at[c] + depth, (pair){upper[0], lower[0]}), store(at[c + 1] + depth, (pair){upper[1], lower[1]});
    }
  }
  UNROLLED for (int c = 0; c < width; c += 2) {
    if (depth == 1 && steps & 1) {
      const step by = step_at(1, &one, 0);
      const pair left_behind = advance(1, &by, carried[c / 2], (pair){at[c][-1], at[c + 1][-1]});
      *at[c]-- = left_behind[0], *at[c + 1]-- = left_behind[1];
    }
    UNROLLED for (int k = 0; k < depth; k++) at[c][k] = carried[c / 2][k][0], at[c + 1][k] = carried[c / 2][k][1];
  }
}

KERNEL one_up_six(int steps, const double *one, double *x, int ld) { run_up(1, 6, steps, one, one, x, ld); }
KERNEL one_up_two(int steps, const double *one, double *x, int ld) { run_up(1, 2, steps, one, one, x, ld); }
KERNEL two_up_four(int steps, const double *one, const double *two, double *x, int ld) { run_up(2, 4, steps, one, two, x, ld); }
KERNEL two_up_two(int steps, const double *one, const double *two, double *x, int ld) { run_up(2, 2, steps, one, two, x, ld); }

/* `count` steps on one row, or on two, of the columns at[0] to at[count + depth − 1]. */
INLINE void advance_rows(int depth, int count, const step *by, double *const *at, int row, int rows) {
#define LINE(j) (rows == 2 ? load(at[j] + row) : splat(at[j][row]))
#define SET_LINE(j, value) (rows == 2 ? store(at[j] + row, value) : (void)(at[j][row] = (value)[0]))
  pair carried[2];
  UNROLLED for (int k = 0; k < depth; k++) carried[k] = LINE(count + k);
  UNROLLED for (int i = 0; i < count; i++) SET_LINE(count - 1 - i + depth, advance(depth, by + i, carried, LINE(count - 1 - i)));
  UNROLLED for (int k = 0; k < depth; k++) SET_LINE(k, carried[k]);
}

/* Moves `height` rows up the columns, and takes the steps on them. */
INLINE void advance_tile(int depth, int count, const step *by, double **at, int height) {
  UNROLLED for (int j = 0; j < count + depth; j++) {
    at[j] -= height;
    DETACH(at[j]);
  }
  UNROLLED for (int row = 0; row < height; row += 2) advance_rows(depth, count, by, at, row, smaller(2, height));
}

/* From the column x leftwards, `count` steps at a time, whose factors stay in registers. */
INLINE void run_left(int depth, int count, int height, int steps, const double *one, const double *two, int rows, double *x, int ld) {
  /* A last row by itself aligns the others, and changes no bit of the result. */
  const int skew = (uintptr_t)(x + rows) % sizeof(pair) != 0;
  AS_WRITTEN for (x += ld; steps > 0; steps -= count, one += 2 * count, two += 2 * count) {
    step by[4];
    double *at[5];
    x -= count * ld;
    UNROLLED for (int i = 0; i < count; i++) by[i] = step_at(depth, (const double *[]){one, two}, i);
    UNROLLED for (int j = 0; j < count + depth; j++) at[j] = x + rows + j * ld;
    if (skew) advance_tile(depth, count, by, at, 1);
    const double *end = x + (rows - skew) % height;
    AS_WRITTEN while (at[0] != end) advance_tile(depth, count, by, at, height);
    AS_WRITTEN while (height > 2 && at[0] > x + 1) advance_tile(depth, count, by, at, 2);
    if (at[0] != x) advance_tile(depth, count, by, at, 1);
  }
}

KERNEL one_left_four(int steps, const double *one, int rows, double *x, int ld) { run_left(1, 4, 8, steps, one, one, rows, x, ld); }
KERNEL one_left_singly(int steps, const double *one, int rows, double *x, int ld) { run_left(1, 1, 2, steps, one, one, rows, x, ld); }
KERNEL two_left(int steps, const double *one, const double *two, int rows, double *x, int ld) {
  run_left(2, 2, 8, steps, one, two, rows, x, ld);
}

/* Along a strip from the column x leftwards. The carried columns stay in registers. */
KERNEL two_along_strip(int steps, const double *one, const double *two, double *x) {
  enum { VECTORS = STRIP_WIDTH / 2 };
  pair carried[VECTORS][2];
  x += STRIP_WIDTH;
  UNROLLED for (int p = 0; p < VECTORS; p++) carried[p][0] = load(x + 2 * p), carried[p][1] = load(x + STRIP_WIDTH + 2 * p);
  const double *end = x - steps * STRIP_WIDTH;
  AS_WRITTEN do {
    x -= STRIP_WIDTH;
    DETACH(x);
    DETACH(one);
    DETACH(two);
    const step by = step_at(2, (const double *[]){one, two}, 0);
    UNROLLED for (int p = 0; p < VECTORS; p++) store(x + 2 * STRIP_WIDTH + 2 * p, advance(2, &by, carried[p], load(x + 2 * p)));
    one += 2, two += 2;
  } while (x != end);
  UNROLLED for (int p = 0; p < VECTORS; p++) store(x + 2 * p, carried[p][0]), store(x + STRIP_WIDTH + 2 * p, carried[p][1]);
}

void take_single_steps(int steps, const double *factors, int line, const line_set *to) {
  const int ld = to->ld, fours = steps & ~3;
  int left = to->length;
  if (!to->are_rows) {
    if (fours > 0) one_left_four(fours, factors, left, to->data + line * ld, ld);
    if (steps > fours) one_left_singly(steps - fours, factors + 2 * fours, left, to->data + (line - fours) * ld, ld);
    return;
  }
  double *x = to->data + line;
  for (; left >= 6; left -= 6, x += 6 * ld) one_up_six(steps, factors, x, ld);
  for (; left > 0; left -= 2, x += 2 * ld) one_up_two(steps, factors, x, left > 1 ? ld : 0);
}

void take_double_steps(int steps, const double *one, const double *two, int line, const line_set *to) {
  const int ld = to->ld;
  int left = to->length;
  if (!to->are_rows) {
    if (left == STRIP_WIDTH && ld == STRIP_WIDTH) two_along_strip(steps, one, two, to->data + line * ld);
    else two_left(steps, one, two, left, to->data + line * ld, ld);
    return;
  }
  double *x = to->data + line;
  for (; left >= 4; left -= 4, x += 4 * ld) two_up_four(steps, one, two, x, ld);
  for (; left > 0; left -= 2, x += 2 * ld) two_up_two(steps, one, two, x, left > 1 ? ld : 0);
}
