!> The orthogonal similarity Uᵀ·A·U, Uᵀ·B, C·U to a real Schur form whose leading eigenvalues lie in a given domain.
subroutine tb01ld(dico, stdom, joba, n, m, p, alpha, a, lda, b, ldb, c, ldc, ndim, u, ldu, wr, wi, dwork, ldwork, info)
  use domain_arguments, only: first_illegal
  use lapack, only: lsame, xerbla
  use numeric_constants, only: dp
  use spectral_separation, only: order_model
  implicit none
  character, intent(in) :: dico !< 'C' the domain bounds the real parts, 'D' the moduli
  character, intent(in) :: stdom !< the domain lies 'S' below alpha, or 'U' above it
  character, intent(in) :: joba !< A is 'G' general, or 'S' in real Schur form
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  real(dp), intent(in) :: alpha !< the boundary of the domain, which is not part of it
  integer, intent(in) :: lda, ldb, ldc, ldu, ldwork !< the leading dimensions, and the length of dwork
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the model
  integer, intent(out) :: ndim !< the number of eigenvalues in the domain
  real(dp), intent(out) :: u(ldu, *) !< U
  real(dp), intent(out) :: wr(*), wi(*) !< the eigenvalues, in the order of the diagonal
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the workspace that SLICOT needs
  integer, intent(out) :: info !< 1 no Schur form, 2 no reordering

  info = -first_illegal(dico, stdom, joba, n, m, p, alpha, lda, ldb, ldc, ldu, ldwork)
  if (info /= 0) then
    call xerbla('TB01LD', -info)
    return
  end if

  dwork(1) = max(1, 3*n)
  call order_model(lsame(dico, 'D'), lsame(stdom, 'S'), lsame(joba, 'S'), n, m, p, alpha, a, lda, b, ldb, c, ldc, ndim, &
                   u, ldu, wr, wi, info)
end subroutine tb01ld
