/*
 * Our iteration under the names of LAPACK's multishift routines, so that all of LAPACK's drivers run on it. Reference
 * `dlaqz0` 3.12.1 also writes past the end of its eigenvalue arrays when it reorders shifts.
 */
#include "lapack/views.h"

#define QR_PARAMETERS                                                                                                  \
  const int *wantt, const int *wantz, const int *n, const int *ilo, const int *ihi, double *h, const int *ldh,         \
      double *wr, double *wi, const int *iloz, const int *ihiz, double *z, const int *ldz

void dlahqr_(QR_PARAMETERS, int *info);

void dlaqr0_(QR_PARAMETERS, double *work, const int *lwork, int *info) {
  *info = 0, *work = 1;
  if (*lwork == -1) return;
  const pencil p = {.h = {h, *ldh}, .z = {z + *iloz - 1, *ldz}, .last = *n - 1, .z_rows = *wantz ? *ihiz - *iloz + 1 : 0};
  split_hessenberg(&p, *wantt, *ilo - 1, *ihi - 1);
  dlahqr_(wantt, wantz, n, ilo, ihi, h, ldh, wr, wi, iloz, ihiz, z, ldz, info);
}

#define QZ_PARAMETERS                                                                                                  \
  const char *job, const char *compq, const char *compz, const int *n, const int *ilo, const int *ihi, double *h,      \
      const int *ldh, double *t, const int *ldt, double *alphar, double *alphai, double *beta, double *q,              \
      const int *ldq, double *z, const int *ldz, double *work, const int *lwork
#define LENGTHS int job_length, int compq_length, int compz_length

void dhgeqz_(QZ_PARAMETERS, int *info, LENGTHS);

void dlaqz0_(QZ_PARAMETERS, const int *depth, int *info, LENGTHS) {
  (void)depth;
  /* A workspace query checks all the other arguments. */
  dhgeqz_(job, compq, compz, n, ilo, ihi, h, ldh, t, ldt, alphar, alphai, beta, q, ldq, z, ldz, work, &(int){-1}, info,
          job_length, compq_length, compz_length);
  if (*lwork == -1) return;
  pencil p = {.h = {h, *ldh}, .t = {t, *ldt}, .q = {q, *ldq}, .z = {z, *ldz}, .last = *n - 1};
  p.q_rows = start_transformation(compq, *n, p.q), p.z_rows = start_transformation(compz, *n, p.z);
  split_hessenberg(&p, is_mode(job, 'S'), *ilo - 1, *ihi - 1);
  dhgeqz_(job, p.q_rows ? "V" : "N", p.z_rows ? "V" : "N", n, ilo, ihi, h, ldh, t, ldt, alphar, alphai, beta, q, ldq, z, ldz,
          work, lwork, info, job_length, 1, 1);
}
