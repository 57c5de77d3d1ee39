/* Products of whole tiles, with B packed as four columns side by side for each row. `depth` is at least 1. */
#pragma once

/* C += A·B, for `tiles` tiles below each other, and A packed likewise in panels of four rows. */
void add_to_tiles(int tiles, int depth, const double *a, const double *b, double *c, int ldc);

/* The same for C += alpha·A·B. The sums start from zero, and not from C. */
void add_multiple_to_tiles(int tiles, int depth, double alpha, const double *a, const double *b, double *c, int ldc);

/* C += A·B, for four rows of A and `tiles` panels of B, which are `panel_length` apart. C has four rows. */
void add_to_tile_row(int tiles, int depth, const double *a, int lda, const double *b, int panel_length, double *c);
