/* Products of a vector with a sparse matrix that is kept as runs down its columns. The interface is in `entry_runs`. */
#include "blas/vector.h"

typedef struct {
  int top, bottom, across, offset;
} run;

void add_weighted_(const int *to_rows, const run *runs, const int *first, const int *final, const double *values,
                   const double *weight, double *sums) {
  const int is_for_rows = *to_rows;
  for (const run *r = runs + *first - 1, *end = runs + *final; r < end; r++) {
    const double *entries = values + r->offset + r->top - 1;
    const int length = r->bottom - r->top + 1;
    if (is_for_rows) {
      if (length == 1) sums[r->top] += weight[r->across] * *entries;
      else add_multiple(length, weight[r->across], entries, sums + r->top);
    } else {
      sums[r->across] += length == 1 ? weight[r->top] * *entries : inner_product(length, weight + r->top, entries);
    }
  }
}
