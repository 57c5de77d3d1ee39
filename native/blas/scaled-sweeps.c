#include "blas/scaled-sweeps.h"

#include "blas/sweep-kernels.h"
#include "blas/vector.h"

double largest_modulus_(int n, const double *x);

void close_sweep(const scaled_sweep *of, sized_lines *lines) {
  if (lines->plain_sweeps > 0) lines->plain_sweeps--;
  else if (of->spans > 2 + (of->high - of->low) / ROTATIONS_PER_SPAN) lines->plain_sweeps = PLAIN_SWEEPS;
}

scaled_sweep scaled(sweep plain, sized_lines *lines, double *factors, plain_span *span) {
  scaled_sweep of = empty_sweep(plain.high, factors, span);
  const int scales = may_scale(lines);
  double carried = scales ? lines->size[plain.high] : 1;
  AS_WRITTEN for (const double *cs = plain.cs; of.low > plain.low; cs += 2) {
    if (scales) {
      const double next = lines->size[of.low - 1], growth = 1 / cs[1];
      const pair sizes = {carried * growth, -next * growth};
      if (are_moderate(sizes)) {
        add_scaled_rotation(&of, lines, splat(cs[0]) * sizes / (pair){next, carried}, sizes[0], sizes[1]);
        carried = sizes[0];
        continue;
      }
    }
    add_plain_rotation(&of, lines, load(cs), next_folds(&of, lines)), carried = 1;
  }
  close_sweep(&of, lines);
  return of;
}

static void fold(const double folds[2], int line, const line_set *to) {
  const int along = to->are_rows ? to->ld : 1, across = to->are_rows ? 1 : to->ld;
  double *x = to->data + line * across;
  AS_WRITTEN for (int left = to->length; left > 0; left--, x += along) x[0] *= folds[0], x[across] *= folds[1];
}

/* Passes the spans that it is done with. */
static void apply_alone(scaled_sweep *of, int low, int high, const line_set *to) {
  low = larger(low, of->low);
  for (int from = smaller(high, of->high), end; from > low; from = end) {
    while (of->span->low >= from) of->span++;
    const plain_span *span = of->span;
    end = larger(low, span->high < from ? span->high : span->low);
    if (span->high < from) {
      take_single_steps(from - end, factors_of(of, from - 1), from - 1, to);
      continue;
    }
    if (span->high == from && (span->folds[0] != 1 || span->folds[1] != 1)) fold(span->folds, from - 1, to);
    apply_sweep((sweep){end, from, factors_of(of, from - 1)}, *to);
  }
}

/* All sweeps of a small pencil are like this. */
INLINE int is_plain(const scaled_sweep *of) {
  const plain_span *span = of->span;
  return span->low == of->low && span->high == of->high && span->folds[0] == 1 && span->folds[1] == 1;
}

void apply_sweeps(int depth, const scaled_sweep *of, int low, int high, const line_set *to) {
  if (to->length <= 0) return;
  if (is_plain(of) && is_plain(of + depth - 1)) {
    AS_WRITTEN for (int k = 0; k < depth; k++) {
      const int from = smaller(high + k, of[k].high);
      apply_sweep((sweep){larger(low + k, of[k].low), from, factors_of(of + k, from - 1)}, *to);
    }
    return;
  }
  scaled_sweep one = of[0], two = of[depth - 1];
  const plain_span *first = one.span, *second = two.span;
  const int floor = larger(low, larger(one.low, two.low - 1));
  for (int from = smaller(high, smaller(one.high, two.high - 1)); depth == 2 && from - floor >= 2;) {
    while (first->low >= from) first++;
    while (second->low > from) second++;
    const int first_is_next = first->high + 1 >= second->high;
    const int steps = (from - larger(floor, first_is_next ? first->high : second->high - 1)) & ~1;
    if (steps <= 0) {
      from = first_is_next ? first->low : second->low - 1;
      continue;
    }
    if (from < high) apply_alone(&one, from, high, to), apply_alone(&two, from + 1, high + 1, to);
    take_double_steps(steps, factors_of(&one, from - 1), factors_of(&two, from), from - 1, to);
    high = from -= steps;
  }
  if (low < high) apply_alone(&one, low, high, to);
  if (low < high && depth == 2) apply_alone(&two, low + 1, high + 1, to);
}

int has_room_for_sizes(const line_set *set, int low, int high) {
  const int columns = set->are_rows ? set->length : high - low, rows = set->are_rows ? high - low : set->length;
  const double *x = set->data + low * (set->are_rows ? 1 : set->ld);
  for (int j = 0; rows > 0 && j < columns; j++)
    if (largest_modulus_(rows, x + j * set->ld) > MOST_ENTRY) return 0;
  return 1;
}

void remove_sizes(const line_set *set, int low, int high, const double *size) {
  if (set->length <= 0 || high <= low) return;
  double folds[high - low];
  AS_WRITTEN for (int i = low; i < high; i++) folds[i - low] = 1 / size[i];
  if (set->are_rows)
    for (int j = 0; j < set->length; j++) multiply_entries(high - low, 1, folds, set->data + low + j * set->ld);
  else
    for (int j = low; j < high; j++) rescale(set->length, folds[j - low], set->data + j * set->ld);
}
