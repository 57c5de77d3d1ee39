!> The Cholesky factor U of X = op(U)ᵀ·op(U), where A − λE is stable and −scale²·op(B)ᵀ·op(B) equals
!> op(A)ᵀ·X·op(E) + op(E)ᵀ·X·op(A)   or   op(A)ᵀ·X·op(A) − op(E)ᵀ·X·op(E).
subroutine sg03bd(dico, fact, trans, n, m, a, lda, e, lde, q, ldq, z, ldz, b, ldb, scale, alphar, alphai, beta, &
                  dwork, ldwork, info)
  use numeric_constants, only: dp, one
  use lapack, only: lsame, xerbla
  use equation_matrices, only: is_quasi_triangular
  use lyapunov_equations, only: solve_lyapunov_factor
  use lyapunov_factors, only: factor_unstable
  use real_schur_forms, only: diagonal_eigenvalues, pencil_schur_form
  implicit none
  character, intent(in) :: dico !< 'C' continuous, 'D' discrete
  character, intent(in) :: fact !< 'F' A, E, Q and Z hold a generalized Schur factorization, 'N' not
  character, intent(in) :: trans !< 'N' op(K) = K, 'T' op(K) = Kᵀ
  integer, intent(in) :: n, m !< op(B) is m×n
  integer, intent(in) :: lda, lde, ldq, ldz, ldb, ldwork !< the leading dimensions, and the length of DWORK
  real(dp), intent(inout) :: a(lda, *), e(lde, *) !< Qᵀ·A·Z and Qᵀ·E·Z, on exit
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< orthogonal
  real(dp), intent(inout) :: b(ldb, *) !< B, then the n×n factor U
  real(dp), intent(out) :: scale !< at most 1, against overflow
  real(dp), intent(out) :: alphar(*), alphai(*), beta(*) !< the eigenvalues
  real(dp), intent(out) :: dwork(*) !< not needed
  !> 1: nearly singular, a warning; 2: the given A is not quasi-triangular; 3: a given 2×2 block has real eigenvalues;
  !> 4: QZ failed; 5, 6 (discrete): the pencil is not stable
  integer, intent(out) :: info

  logical :: discrete, transposed, real_pair

  discrete = lsame(dico, 'D')
  transposed = lsame(trans, 'T')
  info = 0
  if (ldwork < 1) info = -21
  if (ldb < max(1, n, merge(0, m, transposed))) info = -15
  if (ldz < max(1, n)) info = -13
  if (ldq < max(1, n)) info = -11
  if (lde < max(1, n)) info = -9
  if (lda < max(1, n)) info = -7
  if (m < 0) info = -5
  if (n < 0) info = -4
  if (.not. (transposed .or. lsame(trans, 'N'))) info = -3
  if (.not. (lsame(fact, 'F') .or. lsame(fact, 'N'))) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info /= 0) then
    call xerbla('SG03BD', -info)
    return
  end if

  scale = one
  dwork(1) = one
  if (lsame(fact, 'N')) then
    call pencil_schur_form(.true., n, a, lda, e, lde, q, ldq, z, ldz, alphar, alphai, beta, info)
    if (info /= 0) info = 4
  else if (is_quasi_triangular(n, a, lda)) then
    call diagonal_eigenvalues(.true., n, a, lda, e, lde, alphar, alphai, beta, real_pair)
    if (real_pair) info = 3
  else
    info = 2
  end if
  if (info /= 0) return
  call solve_lyapunov_factor(discrete, .true., transposed, n, m, a, lda, e, lde, q, ldq, z, ldz, b, ldb, scale, info)
  if (info == factor_unstable) info = merge(6, 5, discrete)
end subroutine sg03bd
