!> The Cholesky factor U of X = op(U)ᵀ·op(U), where A is stable and
!> op(A)ᵀ·X + X·op(A) = −scale²·op(B)ᵀ·op(B)   or   op(A)ᵀ·X·op(A) − X = −scale²·op(B)ᵀ·op(B).
subroutine sb03od(dico, fact, trans, n, m, a, lda, q, ldq, b, ldb, scale, wr, wi, dwork, ldwork, info)
  use numeric_constants, only: dp, one
  use lapack, only: lsame, xerbla
  use equation_matrices, only: is_quasi_triangular
  use lyapunov_equations, only: solve_lyapunov_factor
  use lyapunov_factors, only: factor_unstable
  use real_schur_forms, only: diagonal_eigenvalues, matrix_schur_form
  implicit none
  character, intent(in) :: dico !< 'C' continuous, 'D' discrete
  character, intent(in) :: fact !< 'F' A and Q hold a Schur factorization, 'N' not
  character, intent(in) :: trans !< 'N' op(K) = K, 'T' op(K) = Kᵀ
  integer, intent(in) :: n, m !< op(B) is m×n
  integer, intent(in) :: lda, ldq, ldb, ldwork !< the leading dimensions, and the length of DWORK
  real(dp), intent(inout) :: a(lda, *), q(ldq, *) !< the Schur form and its vectors, on exit
  real(dp), intent(inout) :: b(ldb, *) !< B, then the n×n factor U
  real(dp), intent(out) :: scale !< at most 1, against overflow
  real(dp), intent(out) :: wr(*), wi(*) !< the eigenvalues, if FACT = 'N'
  real(dp), intent(out) :: dwork(*) !< not needed
  !> 1: nearly singular, a warning; 2, 3: A, or the given Schur form, is not stable; 4: it is not quasi-triangular;
  !> 5: it has a 2×2 block with real eigenvalues; 6: the QR iteration failed
  integer, intent(out) :: info

  real(dp) :: re(max(0, n)), im(max(0, n)), beta(max(0, n))
  logical :: discrete, transposed, factored, real_pair

  discrete = lsame(dico, 'D')
  factored = lsame(fact, 'F')
  transposed = lsame(trans, 'T')
  info = 0
  if (ldwork < 1) info = -16
  if (ldb < max(1, n, merge(0, m, transposed))) info = -11
  if (ldq < max(1, n)) info = -9
  if (lda < max(1, n)) info = -7
  if (m < 0) info = -5
  if (n < 0) info = -4
  if (.not. (transposed .or. lsame(trans, 'N'))) info = -3
  if (.not. (factored .or. lsame(fact, 'N'))) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info /= 0) then
    call xerbla('SB03OD', -info)
    return
  end if

  scale = one
  dwork(1) = one
  if (.not. factored) then
    call matrix_schur_form(n, a, lda, q, ldq, wr, wi, info)
    if (info /= 0) info = 6
  else if (is_quasi_triangular(n, a, lda)) then
    call diagonal_eigenvalues(.false., n, a, lda, a, lda, re, im, beta, real_pair)
    if (real_pair) info = 5
  else
    info = 4
  end if
  if (info /= 0) return
  call solve_lyapunov_factor(discrete, .false., transposed, n, m, a, lda, a, lda, q, ldq, q, ldq, b, ldb, scale, info)
  if (info == factor_unstable) info = merge(3, 2, factored)
end subroutine sb03od
