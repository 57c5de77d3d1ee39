!> Solves the Sylvester equation X + A·X·B = C by the Hessenberg–Schur method.
subroutine sb04qd(n, m, a, lda, b, ldb, c, ldc, z, ldz, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp
  use lapack, only: xerbla
  use hessenberg_sylvester, only: illegal_sylvester_argument, solve_hessenberg_schur
  implicit none
  integer, intent(in) :: n, m !< the orders of A and B
  integer, intent(in) :: lda, ldb, ldc, ldz, ldwork !< the leading dimensions, and the length of DWORK, at least n
  real(dp), intent(inout) :: a(lda, *) !< A, then its Hessenberg form and the reflectors, as from DGEHRD
  real(dp), intent(inout) :: b(ldb, *) !< B, then the Schur form Zᵀ·Bᵀ·Z
  real(dp), intent(inout) :: c(ldc, *) !< C, then X
  real(dp), intent(out) :: z(ldz, *) !< orthogonal
  integer, intent(out) :: iwork(*) !< not needed
  real(dp), intent(out) :: dwork(*) !< entries 2 to n are the factors of the reflectors
  integer, intent(out) :: info !< 1 to m: the QR iteration failed; m + k: the system for column k of X is singular

  real(dp) :: tau(max(1, n))

  info = -illegal_sylvester_argument(n, m, lda, ldb, ldc, ldz, ldwork)
  if (info /= 0) then
    call xerbla('SB04QD', -info)
    return
  end if
  tau = 0
  call solve_hessenberg_schur(.true., n, m, a, lda, b, ldb, c, ldc, z, ldz, tau, info)
  if (n > 0) iwork(1) = 0
  dwork(1) = max(1, n)
  dwork(2:n) = tau(1:n - 1)
end subroutine sb04qd
