#include "blas/sweep-backlog.h"

#include "blas/sweep-batches.h"

/* A pencil with fewer rows stays in the cache, and gains nothing from batches. */
enum { LEAST_ROWS = 64 };
/* Fewer columns take the left sweeps at once. */
enum { LEAST_STALE_COLUMNS = 100 };

static int batches_for(const pencil_frame *f, int whole) { return whole ? f->m / (BATCH_SWEEPS - 1) + 1 : f->m >= LEAST_ROWS; }

/* Each sweep of a staircase ends one row lower than the last, and so is one rotation shorter. */
int backlog_length_(const pencil_frame *f, const int *whole) {
  const int batches = batches_for(f, *whole), rotations = batches == 0 ? 0 : f->m * (*whole ? f->m + 4 : 2 * BATCH_SWEEPS + 4);
  return (sizeof(sweep_backlog) + batches * sizeof(pending_batch)) / sizeof(double) + 2 * rotations;
}

static void empty(sweep_backlog *backlog) { backlog->count = backlog->stale = 0, backlog->next = (double *)(backlog->batch + backlog->capacity); }

void open_backlog_(const pencil_frame *f, const int *whole, sweep_backlog *backlog) {
  backlog->capacity = batches_for(f, *whole), backlog->end = (double *)backlog + backlog_length_(f, whole);
  empty(backlog);
}

void catch_up(const pencil_frame *f, double *a, sweep_backlog *backlog, int end) {
  if (backlog->stale == 0) return;
  const pending_batch *due = backlog->batch + backlog->count - 1;
  sweep_line_sets(due->count, due->left, 1, &(line_set){end - backlog->stale, a + backlog->stale * f->m, f->m, 1});
  backlog->stale = end < f->n ? end : 0;
}

void settle_backlog_(const pencil_frame *f, double *a, double *e, double *q, double *z, sweep_backlog *backlog) {
  catch_up(f, a, backlog, f->n);
  for (const pending_batch *due = backlog->batch; due != backlog->batch + backlog->count; due++) {
    const int skipped = f->top - 1, rows = due->top - skipped;
    sweep_line_sets(due->count, due->left, 1, &(line_set){f->q_rows, q, f->q_rows, 0});
    sweep_line_sets(due->count, due->right, 3,
                    (line_set[]){{f->z_rows, z, f->z_rows, 0}, {rows, a + skipped, f->m, 0}, {rows, e + skipped, f->m, 0}});
  }
  empty(backlog);
}

int join_batch(const pencil_frame *f, double *a, double *e, double *q, double *z, sweep_backlog *backlog, int top, int diagonal) {
  const int is_full = backlog->count > 0 && backlog->batch[backlog->count - 1].count + 2 > BATCH_SWEEPS;
  if ((is_full && backlog->count == backlog->capacity) || backlog->end - backlog->next < 8 * (f->m - top))
    settle_backlog_(f, a, e, q, z, backlog);
  if (is_full || backlog->count == 0) {
    catch_up(f, a, backlog, f->n);
    if (f->n - diagonal >= LEAST_STALE_COLUMNS) backlog->stale = diagonal;
    pending_batch *opened = backlog->batch + backlog->count++;
    opened->count = 0, opened->top = top;
  }
  return backlog->batch[backlog->count - 1].top;
}

static sweep kept(sweep_backlog *backlog, sweep given, int origin) {
  const int length = 2 * (given.high - given.low);
  const double *copy = __builtin_memcpy(backlog->next, given.cs, length * sizeof *copy);
  backlog->next += length;
  return (sweep){origin + given.low, origin + given.high, copy};
}

void add_to_backlog(sweep_backlog *backlog, sweep left, int row, sweep right, int column) {
  pending_batch *batch = backlog->batch + backlog->count - 1;
  batch->left[batch->count] = kept(backlog, left, row), batch->right[batch->count++] = kept(backlog, right, column);
}
