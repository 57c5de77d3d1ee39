!> Solves op(A)ᵀ·X·op(E) + op(E)ᵀ·X·op(A) = scale·Y or op(A)ᵀ·X·op(A) − op(E)ᵀ·X·op(E) = scale·Y, and estimates the
!> separation of the equation.
subroutine sg03ad(dico, job, fact, trans, uplo, n, a, lda, e, lde, q, ldq, z, ldz, x, ldx, scale, sep, ferr, &
                  alphar, alphai, beta, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one, two
  use lapack, only: dlanhs, dlantr, lsame, xerbla
  use equation_matrices, only: is_quasi_triangular, mirror_triangle
  use lyapunov_equations, only: error_bound, estimate_separation, solve_lyapunov
  use real_schur_forms, only: pencil_schur_form
  implicit none
  character, intent(in) :: dico !< 'C' continuous, 'D' discrete
  character, intent(in) :: job !< 'X' the solution, 'S' the separation, 'B' both
  character, intent(in) :: fact !< 'F' A, E, Q and Z hold a generalized Schur factorization, 'N' not
  character, intent(in) :: trans !< 'N' op(M) = M, 'T' op(M) = Mᵀ
  character, intent(in) :: uplo !< 'U' or 'L': the triangle of Y that is given
  integer, intent(in) :: n, lda, lde, ldq, ldz, ldx, ldwork !< the order, the leading dimensions, and the length of DWORK
  real(dp), intent(inout) :: a(lda, *), e(lde, *) !< Qᵀ·A·Z and Qᵀ·E·Z, on exit
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< orthogonal
  real(dp), intent(inout) :: x(ldx, *) !< Y, then X
  real(dp), intent(out) :: scale !< at most 1, against overflow
  real(dp), intent(out) :: sep, ferr !< the separation, and for 'B' an estimate of the relative error of X
  real(dp), intent(out) :: alphar(*), alphai(*), beta(*) !< the eigenvalues, if FACT = 'N'
  integer, intent(out) :: iwork(*) !< not needed
  real(dp), intent(out) :: dwork(*) !< not needed
  integer, intent(out) :: info !< 1: A is not quasi-triangular; 2: QZ failed; 3 (discrete), 4: solved with perturbed values

  logical :: discrete, transposed, want_x, want_sep, perturbed
  real(dp) :: norm_a, norm_e

  discrete = lsame(dico, 'D')
  transposed = lsame(trans, 'T')
  want_x = lsame(job, 'X') .or. lsame(job, 'B')
  want_sep = lsame(job, 'S') .or. lsame(job, 'B')
  info = 0
  if (ldwork < 1) info = -25
  if (ldx < max(1, n)) info = -16
  if (ldz < max(1, n)) info = -14
  if (ldq < max(1, n)) info = -12
  if (lde < max(1, n)) info = -10
  if (lda < max(1, n)) info = -8
  if (n < 0) info = -6
  if (.not. (lsame(uplo, 'U') .or. lsame(uplo, 'L'))) info = -5
  if (.not. (transposed .or. lsame(trans, 'N'))) info = -4
  if (.not. (lsame(fact, 'F') .or. lsame(fact, 'N'))) info = -3
  if (.not. (want_x .or. want_sep)) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info /= 0) then
    call xerbla('SG03AD', -info)
    return
  end if

  scale = one
  sep = zero
  ferr = zero
  dwork(1) = one
  if (n == 0) return
  if (lsame(fact, 'N')) then
    call pencil_schur_form(.true., n, a, lda, e, lde, q, ldq, z, ldz, alphar, alphai, beta, info)
    if (info /= 0) info = 2
  else if (.not. is_quasi_triangular(n, a, lda)) then
    info = 1
  end if
  if (info /= 0) return
  if (want_x) then
    call mirror_triangle(lsame(uplo, 'U'), n, x, ldx)
    call solve_lyapunov(discrete, .true., transposed, n, a, lda, e, lde, q, ldq, z, ldz, x, ldx, scale, perturbed)
    if (perturbed) info = merge(3, 4, discrete)
  end if
  if (want_sep) then
    iwork(1) = 0
    call estimate_separation(discrete, .true., transposed, n, a, lda, e, lde, sep, perturbed)
    if (perturbed) info = merge(3, 4, discrete)
    norm_a = dlanhs('F', n, a, lda, dwork)
    norm_e = dlantr('F', 'U', 'N', n, n, e, lde, dwork)
    if (want_x) ferr = error_bound(merge(norm_a**2 + norm_e**2, two*norm_a*norm_e, discrete), sep)
  end if
end subroutine sg03ad
