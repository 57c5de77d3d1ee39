/*
 * Sweeps with two multiplications for each rotation in place of four, as in the fast rotations of Gentleman (1973).
 *
 * The carried line is held times w, the product of the sines that are still to come in its run. With the next line x
 * multiplied once by its gain −s, a rotation leaves x + given·carried behind, and adds taken·x to the carried line.
 * Two sweeps share one gain. The rounding errors are those of plain rotations, and no entry is ever held larger than it
 * is. A run ends before w falls below LEAST_SCALE, and rotations with smaller sines are applied plainly.
 */
#include "blas/scaled-sweeps.h"

#include "blas/vector.h"

#define LEAST_SCALE 0x1p-24
enum { SHORT_LINE = 16 };

/* Extends a run, whose scale is w so far, by the tile that ends in step j. Gives the new scale. */
static pair plan_tile(const sweep_plan *plan, int j, pair w, int rest) {
  sweep_step *step = plan->steps + (plan->first - j);
  AS_WRITTEN for (int k = 0; k < TILE_STEPS; k++, j++, step--) {
    const pair one = load(rotation(plan->of, j)), two = plan->depth == 2 ? load(rotation(plan->of + 1, j + 1)) : (pair){0, -1};
    const pair c = {one[0], two[0]}, s = {one[1], two[1]}, later_gain = {-two[1], 1}, gain = -s * later_gain;
    step->taken = c * w / gain;
    w *= s;
    step->given = c * later_gain / w;
    step->gain = gain[0], step->entry = w, step->rest = ++rest, step->is_scaled = 1;
  }
  return w;
}

void plan_sweeps(sweep_plan *plan, int line_length) {
  const sweep *one = plan->of, *two = one + plan->depth - 1;
  const int lag = plan->depth - 1, low = larger(one->low, two->low - lag), high = smaller(one->high, two->high - lag);
  plan->first = larger(one->high, two->high - lag) - 1, plan->last = smaller(one->low, two->low - lag);
  int scaled = 0, plain = 0;
  for (int j = plan->last; j <= plan->first;) {
    sweep_step *step = plan->steps + (plan->first - j);
    if (line_length >= SHORT_LINE && j >= low && j + TILE_STEPS <= high) {
      if (all_reach(plan_tile(plan, j, scaled ? step[1].entry : splat(1), scaled), LEAST_SCALE)) {
        scaled += TILE_STEPS, plain = 0, j += TILE_STEPS;
        continue;
      }
      if (scaled) {
        scaled = 0;
        continue;
      }
    }
    const int count = j < low ? 1 : smaller(TILE_STEPS, plan->first + 1 - j);
    AS_WRITTEN for (int k = 0; k < count; k++, step--) step->is_scaled = 0, step->rest = ++plain;
    scaled = 0, j += count;
  }
}

/* The steps `from` down to `to` as plain rotations, on the rows or on the columns. */
static void sweep_plainly(const sweep_plan *plan, int from, int to, int on_rows, int length, double *x, int ld) {
  AS_WRITTEN for (int k = 0; k < plan->depth; k++) {
    const sweep *of = plan->of + k;
    const int high = smaller(of->high, from + k + 1), low = larger(of->low, to + k);
    apply_sweep((sweep){low, high, rotation(of, high - 1)}, (line_set){length, x, ld, on_rows});
  }
}

typedef struct {
  pair gain, taken[2], given[2];
} factors;

INLINE factors factors_of(const sweep_step *step) {
  const double *taken = (const double *)&step->taken, *given = (const double *)&step->given;
  return (factors){splat(step->gain), {splat(taken[0]), splat(taken[1])}, {splat(given[0]), splat(given[1])}};
}

INLINE pair advance(int depth, const factors *by, pair carried[2], pair x) {
  x *= by->gain;
  UNROLLED for (int k = 0; k < depth; k++) {
    const pair left_behind = x + by->given[k] * carried[k];
    carried[k] += by->taken[k] * x;
    x = left_behind;
  }
  return x;
}

/* A run up four columns from row j. Each vector holds one row of two of them. Missing columns repeat the last one. */
INLINE void run_up_columns(int depth, const sweep_step *step, int j, int columns, double *x, int ld) {
  double *at[4];
  pair carried[2][2];
  UNROLLED for (int c = 0; c < 4; c++) at[c] = x + j + 1 + smaller(c, columns - 1) * ld;
  UNROLLED for (int p = 0; p < 2; p++)
    UNROLLED for (int k = 0; k < depth; k++) carried[p][k] = splat(step->entry[k]) * (pair){at[2 * p][k], at[2 * p + 1][k]};
  AS_WRITTEN for (const sweep_step *end = step + step->rest; step != end; step += 2) {
    pair rows[2][2];
    DETACH(step);
    UNROLLED for (int c = 0; c < 4; c++) {
      at[c] -= 2;
      DETACH(at[c]);
    }
    UNROLLED for (int p = 0; p < 2; p++) {
      const pair left = load(at[2 * p]), right = load(at[2 * p + 1]);
      rows[0][p] = (pair){left[1], right[1]}, rows[1][p] = (pair){left[0], right[0]};
    }
    UNROLLED for (int i = 0; i < 2; i++) {
      const factors by = factors_of(step + i);
      UNROLLED for (int p = 0; p < 2; p++) {
        const pair left_behind = advance(depth, &by, carried[p], rows[i][p]);
        at[2 * p][depth + 1 - i] = left_behind[0], at[2 * p + 1][depth + 1 - i] = left_behind[1];
      }
    }
  }
  UNROLLED for (int p = 0; p < 2; p++)
    UNROLLED for (int k = 0; k < depth; k++) at[2 * p][k] = carried[p][k][0], at[2 * p + 1][k] = carried[p][k][1];
}

KERNEL run_one_up(const sweep_step *step, int j, int columns, double *x, int ld) { run_up_columns(1, step, j, columns, x, ld); }
KERNEL run_two_up(const sweep_step *step, int j, int columns, double *x, int ld) { run_up_columns(2, step, j, columns, x, ld); }

void sweep_rows_by(const sweep_plan *plan, int from, int columns, double *x, int ld) {
  from = smaller(from, plan->first);
  const sweep_step *start = plan->steps + (plan->first - from);
  if (start->is_scaled) from += -start->rest & (TILE_STEPS - 1);
  for (int j = from; j >= plan->last;) {
    const sweep_step *step = plan->steps + (plan->first - j);
    if (!step->is_scaled) sweep_plainly(plan, j, j + 1 - step->rest, 1, columns, x, ld);
    else
      AS_WRITTEN for (int c = 0; c < columns; c += 4) (plan->depth == 1 ? run_one_up : run_two_up)(step, j, columns - c, x + c * ld, ld);
    j -= step->rest;
  }
}

/* As many steps as the registers hold the factors of, on two rows or on one. x is in the last column that they reach. */
INLINE void advance_rows(int depth, int rows, const factors *by, double *x, int ld) {
  const int count = TILE_STEPS / depth;
  pair carried[2];
#define LINE(j) (rows == 2 ? load(x + (j) * ld) : splat(x[(j) * ld]))
#define SET_LINE(j, value) (rows == 2 ? store(x + (j) * ld, value) : (void)(x[(j) * ld] = (value)[0]))
  UNROLLED for (int k = 0; k < depth; k++) carried[k] = LINE(count + k);
  UNROLLED for (int i = 0; i < count; i++) SET_LINE(count - 1 - i + depth, advance(depth, by + i, carried, LINE(count - 1 - i)));
  UNROLLED for (int k = 0; k < depth; k++) SET_LINE(k, carried[k]);
}

/* Steps on the columns from x leftwards. */
INLINE void run_leftwards(int depth, const sweep_step *step, int steps, int rows, double *x, int ld) {
  /* A first row by itself aligns the others, and changes no bit of the result. */
  const int count = TILE_STEPS / depth, skew = rows > 0 && (uintptr_t)x % sizeof(pair) != 0;
  AS_WRITTEN for (x += ld; steps > 0; steps -= count, step += count) {
    factors by[TILE_STEPS];
    UNROLLED for (int i = 0; i < count; i++) by[i] = factors_of(step + i);
    double *row = x -= count * ld;
    if (skew) advance_rows(depth, 1, by, row++, ld);
    AS_WRITTEN for (const double *end = row + ((rows - skew) & ~1); row != end; row += 2) advance_rows(depth, 2, by, row, ld);
    if ((rows - skew) & 1) advance_rows(depth, 1, by, row, ld);
  }
}

KERNEL run_one_left(const sweep_step *step, int steps, int rows, double *x, int ld) { run_leftwards(1, step, steps, rows, x, ld); }
KERNEL run_two_left(const sweep_step *step, int steps, int rows, double *x, int ld) { run_leftwards(2, step, steps, rows, x, ld); }

void sweep_columns_by(const sweep_plan *plan, int rows, double *x, int ld) {
  for (int j = plan->first; j >= plan->last;) {
    const sweep_step *step = plan->steps + (plan->first - j);
    if (step->is_scaled) {
      AS_WRITTEN for (int k = 0; k < plan->depth; k++) multiply(rows, step->entry[k], x + (j + 1 + k) * ld);
      (plan->depth == 1 ? run_one_left : run_two_left)(step, step->rest, rows, x + j * ld, ld);
    } else {
      sweep_plainly(plan, j, j + 1 - step->rest, 0, rows, x, ld);
    }
    j -= step->rest;
  }
}
