!> The QR factorization with column pivoting A·P = Q·R, and the rank of A by incremental condition estimation.
subroutine mb03od(jobqr, m, n, a, lda, jpvt, rcond, svlmax, tau, rank, sval, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one
  use lapack, only: lsame, xerbla
  use column_pivoting, only: pivoted_qr
  use rank_revealing, only: rank_by_condition
  implicit none
  character, intent(in) :: jobqr !< 'Q': factor A; 'N': a holds R already
  integer, intent(in) :: m, n, lda !< the size of A, and its leading dimension
  real(dp), intent(inout) :: a(lda, *) !< A; then R, and the reflectors of Q below it
  integer, intent(inout) :: jpvt(*) !< nonzero for the columns that must come first; then the order of the columns
  real(dp), intent(in) :: rcond !< the least reciprocal condition number of the leading triangle
  real(dp), intent(in) :: svlmax !< the norm of a matrix that A was cut from, or 0
  real(dp), intent(out) :: tau(*) !< the reflectors' factors
  integer, intent(out) :: rank !< the order of the largest leading triangle that passes
  real(dp), intent(out) :: sval(3) !< its largest and least singular values, and the least of the next triangle
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1
  integer, intent(out) :: info !< −i if argument i is illegal

  info = 0
  if (ldwork < 1) info = -13
  if (svlmax < zero) info = -8
  if (rcond < zero) info = -7
  if (lda < max(1, m)) info = -5
  if (n < 0) info = -3
  if (m < 0) info = -2
  if (.not. (lsame(jobqr, 'Q') .or. lsame(jobqr, 'N'))) info = -1
  if (info /= 0) then
    call xerbla('MB03OD', -info)
    return
  end if
  dwork(1) = one
  if (lsame(jobqr, 'Q') .and. min(m, n) > 0) call pivoted_qr(m, n, a, lda, jpvt, tau)
  call rank_by_condition(min(m, n), a, lda, rcond, svlmax, rank, sval)
end subroutine mb03od
