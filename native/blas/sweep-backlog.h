/*
 * The sweeps of a staircase that no later stair waits for: those on Q, on Z, on the rows of the pencil that it has
 * passed, and those from the left on the columns of A that it has not reached.
 * Fortran's side is in native/reductions/staircase/pencil_rotations.f90.
 */
#pragma once
#include "blas/rotation-sweeps.h"

/* As in pencil_frames.f90. */
typedef struct {
  int m, n, q_rows, z_rows, top, standard;
} pencil_frame;

enum { BATCH_SWEEPS = 24 };

/* The left sweeps are due to Q, and the right ones to Z and to the rows above `top`. */
typedef struct {
  int count, top;
  sweep left[BATCH_SWEEPS], right[BATCH_SWEEPS];
} pending_batch;

/*
 * There is room for `capacity` batches, and behind them for their rotations, from `next` to `end`.
 * If `stale` is not 0, the left sweeps of the last batch are due to the columns of A from there on.
 */
typedef struct {
  _Alignas(double) int capacity;
  int count, stale;
  double *next, *end;
  pending_batch batch[];
} sweep_backlog;

/* Makes room for two more sweeps on each side, which end at e(top, diagonal). Gives the first row that takes them at once. */
int join_batch(const pencil_frame *f, double *a, double *e, double *q, double *z, sweep_backlog *backlog, int top, int diagonal);

/* Brings the columns of A before `end` up to date. */
void catch_up(const pencil_frame *f, double *a, sweep_backlog *backlog, int end);

/* Keeps copies of two sweeps, whose lines count from `row` and from `column`. */
void add_to_backlog(sweep_backlog *backlog, sweep left, int row, sweep right, int column);
