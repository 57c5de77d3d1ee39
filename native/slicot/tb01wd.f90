!> The orthogonal similarity Uᵀ·A·U, Uᵀ·B, C·U that brings A to real Schur form.
subroutine tb01wd(n, m, p, a, lda, b, ldb, c, ldc, u, ldu, wr, wi, dwork, ldwork, info)
  use lapack, only: xerbla
  use model_forms, only: transform_signals
  use numeric_constants, only: dp
  use real_schur_forms, only: matrix_schur_form
  implicit none
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, ldb, ldc, ldu, ldwork !< the leading dimensions, and the length of dwork
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the model
  real(dp), intent(out) :: u(ldu, *) !< U
  real(dp), intent(out) :: wr(*), wi(*) !< the eigenvalues, in the order of the diagonal
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the workspace that SLICOT needs
  integer, intent(out) :: info !< i > 0: only the eigenvalues after the i-th have converged

  info = 0
  if (ldwork < 1) info = -15
  if (ldu < max(1, n)) info = -11
  if (ldc < max(1, p)) info = -9
  if (ldb < max(1, n)) info = -7
  if (lda < max(1, n)) info = -5
  if (p < 0) info = -3
  if (m < 0) info = -2
  if (n < 0) info = -1
  if (info /= 0) then
    call xerbla('TB01WD', -info)
    return
  end if

  dwork(1) = max(1, 3*n)
  call matrix_schur_form(n, a, lda, u, ldu, wr, wi, info)
  if (info == 0) call transform_signals(n, m, p, u, ldu, u, ldu, b, ldb, c, ldc)
end subroutine tb01wd
