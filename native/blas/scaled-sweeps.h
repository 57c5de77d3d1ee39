/*
 * Sweeps with two multiplications for each rotation in place of four, as in the fast rotations of Gentleman (1973).
 *
 * Each line is held times a size of its own. A scaled rotation leaves next + given·carried behind, adds taken·next to
 * the carried line, and divides both sizes by its sine. Its rounding errors are those of a plain one. A rotation that
 * would take a size past MOST_SIZE is applied plainly, once its lines have been brought back to size 1.
 */
#pragma once
#include "blas/rotation-sweeps.h"

#define MOST_SIZE 0x1p200
/* Entries up to this one cannot overflow under the sizes of their row and their column. */
#define MOST_ENTRY 0x1p580

/* The plain rotations high − 1 down to low. Before the first, its two lines are multiplied by `folds`. */
typedef struct {
  int low, high;
  double folds[2];
} plain_span;

/* `factors` holds (taken, given) or (c, s) for the rotations high − 1 down to low. An empty span follows the last. */
typedef struct {
  int low, high, spans;
  double *factors;
  plain_span *span;
} scaled_sweep;

/* The rows or the columns of a matrix. `size` is null while all sizes are 1 and are to stay so. */
typedef struct {
  double *size;
  int plain_sweeps; /* The next so many sweeps are plain. */
} sized_lines;

/* Short runs of scaled rotations do not pay, so a sweep with more spans than this share is followed by plain ones. */
enum { ROTATIONS_PER_SPAN = 16, PLAIN_SWEEPS = 32 };

INLINE double *factors_of(const scaled_sweep *of, int j) { return of->factors + 2 * (of->high - 1 - j); }

INLINE int may_scale(const sized_lines *lines) { return lines->size && lines->plain_sweeps == 0; }

INLINE int are_moderate(pair sizes) { return wasm_i64x2_all_true((v128_t)(moduli(sizes) <= splat(MOST_SIZE))); }

/* A sweep without rotations so far. It needs room for one span more than it gets rotations. */
INLINE scaled_sweep empty_sweep(int high, double *factors, plain_span *span) {
  span->low = span->high = INT32_MIN;
  return (scaled_sweep){high, high, 0, factors, span};
}

/* What brings the lines of the sweep's next rotation to size 1. */
INLINE pair next_folds(const scaled_sweep *of, const sized_lines *lines) {
  return lines->size ? splat(1) / load(lines->size + of->low - 1) : splat(1);
}

INLINE void add_scaled_rotation(scaled_sweep *of, sized_lines *lines, pair factors, double carried_size, double size_behind) {
  store(factors_of(of, --of->low), factors);
  lines->size[of->low] = carried_size, lines->size[of->low + 1] = size_behind;
}

INLINE void add_plain_rotation(scaled_sweep *of, sized_lines *lines, pair cs, pair folds) {
  store(factors_of(of, --of->low), cs);
  if (lines->size) lines->size[of->low] = lines->size[of->low + 1] = 1;
  plain_span *end = of->span + of->spans;
  if (of->spans > 0 && end[-1].low == of->low + 1 && folds[0] == 1) end[-1].low--;
  else end[1] = end[0], end[0] = (plain_span){of->low, of->low + 1, {folds[0], folds[1]}}, of->spans++;
}

void close_sweep(const scaled_sweep *of, sized_lines *lines);

/* The same rotations for lines with these sizes, which it updates. */
scaled_sweep scaled(sweep plain, sized_lines *lines, double *factors, plain_span *span);

/* Applies the rotations high − 1 down to low of a sweep, and if `depth` is 2, those one higher of the sweep after it. */
void apply_sweeps(int depth, const scaled_sweep *of, int low, int high, const line_set *to);

/* Whether no entry of the lines from `low` to `high` − 1 exceeds MOST_ENTRY. */
int has_room_for_sizes(const line_set *set, int low, int high);

/* Divides those lines by their sizes. */
void remove_sizes(const line_set *set, int low, int high, const double *size);
