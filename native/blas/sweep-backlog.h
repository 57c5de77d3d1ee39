/*
 * What a reduction by sweeps puts off. These are the sweeps that no later step waits for: those on Q, on Z, on the rows
 * of the pencil that it has passed, and those from the left on the columns of A that it has not reached. And it leaves
 * the rows and columns of the pencil, and the columns of Q and Z, with the sizes that scaled sweeps give them.
 */
#pragma once
#include "blas/scaled-sweeps.h"

/* An m×n pencil whose rows above `top` are not needed. Q and Z have no rows if they are not wanted. */
typedef struct {
  int m, n, top;
  double *a, *e;
  int lda, lde;
  line_set q, z;
} swept_pencil;

/* The sweeps from `first` on are due to the rows above `top`. */
typedef struct {
  int first, top;
} pending_batch;

typedef struct {
  /* There is room for `capacity` sweeps on each side, which may be 0, and from `next` to `end` for their rotations. */
  _Alignas(double) int capacity;
  int count, batches;
  scaled_sweep *left, *right;
  pending_batch *batch;
  char *start, *next, *end;
  /* If not 0, the left sweeps of the last batch are due to the columns of A from here on. */
  int stale;

  sized_lines rows, columns;
  /* The rows from `first_row` and the columns from `first_column` have sizes, once a few plain sweeps have passed. */
  int sweeps, first_row, first_column;
  /* A column j of A before `finished` has no sizes from row exact_from[j] down. */
  int finished, *exact_from;
  double sizes[];
} sweep_backlog;

/* In doubles. A `whole` backlog holds all sweeps, if each ends lower than the last. */
int backlog_length_(int m, int n, int whole);
void open_backlog_(int m, int n, int whole, sweep_backlog *backlog);

/* Brings the pencil, Q and Z up to date, and empties the backlog. */
void settle(const swept_pencil *p, sweep_backlog *backlog);

/* Prepares for two more sweeps on each side, which end at e(top, diagonal). Gives the first row that takes them at once. */
int prepare_for_sweeps(const swept_pencil *p, sweep_backlog *backlog, int top, int diagonal);

/* Keeps copies of two sweeps. */
void add_to_backlog(sweep_backlog *backlog, const scaled_sweep *left, const scaled_sweep *right);

/* Brings the columns of A before `end` up to date, from row `top` down. No later sweep may reach them. */
void finish_columns(const swept_pencil *p, sweep_backlog *backlog, int top, int end);
