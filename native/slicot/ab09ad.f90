!> Balanced truncation of a stable model (A, B, C), by the square-root or the balancing-free square-root method.
subroutine ab09ad(dico, job, equil, ordsel, n, m, p, nr, a, lda, b, ldb, c, ldc, hsv, tol, iwork, dwork, ldwork, iwarn, info)
  use balanced_truncation, only: truncate_balanced
  use equilibration, only: equilibrate_model
  use lapack, only: lsame, xerbla
  use model_forms, only: reduce_to_schur
  use numeric_constants, only: dp, zero, one
  implicit none
  character, intent(in) :: dico !< 'C' continuous or 'D' discrete time
  character, intent(in) :: job !< 'B' the square-root method, which balances, or 'N' the balancing-free one
  character, intent(in) :: equil !< 'S' scale the model first, or 'N'
  character, intent(in) :: ordsel !< the order is 'F' fixed by nr, or 'A' found from tol
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(inout) :: nr !< the order that is wanted, then the order of the result
  integer, intent(in) :: lda, ldb, ldc, ldwork !< the leading dimensions, and the length of dwork
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the model; then the reduced one leads
  real(dp), intent(out) :: hsv(*) !< the Hankel singular values, largest first
  real(dp), intent(in) :: tol !< with ordsel = 'A', values up to this are dropped; those up to n·ε·hsv(1) always are
  integer, intent(inout) :: iwork(*) !< not referenced
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the least ldwork that the calling sequence allows
  integer, intent(out) :: iwarn !< 1 the fixed order was above the minimal one
  integer, intent(out) :: info !< 1 no Schur form, 2 A is not stable, 3 no singular values

  real(dp) :: wr(max(0, n)), wi(max(0, n)), e(1), tolerances(3)
  logical :: fixed, failed
  integer :: wanted

  fixed = lsame(ordsel, 'F')
  info = 0
  if (ldwork < 1) info = -19
  if (ldc < max(1, p)) info = -14
  if (ldb < max(1, n)) info = -12
  if (lda < max(1, n)) info = -10
  if (fixed .and. (nr < 0 .or. nr > n)) info = -8
  if (p < 0) info = -7
  if (m < 0) info = -6
  if (n < 0) info = -5
  if (.not. (fixed .or. lsame(ordsel, 'A'))) info = -4
  if (.not. (lsame(equil, 'S') .or. lsame(equil, 'N'))) info = -3
  if (.not. (lsame(job, 'B') .or. lsame(job, 'N'))) info = -2
  if (.not. (lsame(dico, 'C') .or. lsame(dico, 'D'))) info = -1
  if (info /= 0) then
    call xerbla('AB09AD', -info)
    return
  end if

  iwork(1:0) = 0
  dwork(1) = one
  iwarn = 0
  wanted = merge(nr, n, fixed)
  nr = 0
  hsv(1:n) = zero
  if (min(n, m, p) == 0) return
  if (lsame(equil, 'S')) call equilibrate_model(.true., n, m, p, a, lda, e, 1, b, ldb, c, ldc)
  call reduce_to_schur(.true., n, m, p, a, lda, e, 1, b, ldb, c, ldc, wr, wi, failed)
  if (failed) info = 1
  if (failed) return
  nr = wanted
  tolerances = zero
  if (.not. fixed) tolerances(1) = tol
  call truncate_balanced(lsame(dico, 'D'), .true., lsame(job, 'B'), n, m, p, a, lda, e, 1, b, ldb, c, ldc, tolerances, nr, &
                         hsv, info)
  info = max(info, 0)
  if (fixed .and. nr < wanted) iwarn = 1
end subroutine ab09ad
