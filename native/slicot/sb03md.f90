!> Solves op(A)ᵀ·X + X·op(A) = scale·C or op(A)ᵀ·X·op(A) − X = scale·C, and estimates the separation of the equation.
subroutine sb03md(dico, job, fact, trana, n, a, lda, u, ldu, c, ldc, scale, sep, ferr, wr, wi, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one
  use lapack, only: dlanhs, lsame, xerbla
  use equation_matrices, only: mirror_triangle
  use lyapunov_equations, only: error_bound, estimate_separation, solve_lyapunov
  use real_schur_forms, only: matrix_schur_form
  implicit none
  character, intent(in) :: dico !< 'C' continuous, 'D' discrete
  character, intent(in) :: job !< 'X' the solution, 'S' the separation, 'B' both
  character, intent(in) :: fact !< 'F' A and U hold a Schur factorization, 'N' not
  character, intent(in) :: trana !< 'N' op(A) = A; 'T' or 'C' op(A) = Aᵀ
  integer, intent(in) :: n, lda, ldu, ldc, ldwork !< the order, the leading dimensions, and the length of DWORK
  real(dp), intent(inout) :: a(lda, *), u(ldu, *) !< the Schur form and its vectors, on exit
  real(dp), intent(inout) :: c(ldc, *) !< the symmetric C, then X
  real(dp), intent(out) :: scale !< at most 1, against overflow
  real(dp), intent(out) :: sep, ferr !< the separation, and for 'B' a bound on the relative error of X
  real(dp), intent(out) :: wr(*), wi(*) !< the eigenvalues, if FACT = 'N'
  integer, intent(out) :: iwork(*) !< not needed
  real(dp), intent(out) :: dwork(*) !< not needed
  integer, intent(out) :: info !< 1 to n: the QR iteration failed; n + 1: nearly singular, and solved with perturbed values

  logical :: discrete, transposed, want_x, want_sep, perturbed
  real(dp) :: norm

  discrete = lsame(dico, 'D')
  transposed = lsame(trana, 'T') .or. lsame(trana, 'C')
  want_x = lsame(job, 'X') .or. lsame(job, 'B')
  want_sep = lsame(job, 'S') .or. lsame(job, 'B')
  info = 0
  if (ldwork < 1) info = -19
  if (ldc < merge(max(1, n), 1, want_x)) info = -11
  if (ldu < max(1, n)) info = -9
  if (lda < max(1, n)) info = -7
  if (n < 0) info = -5
  if (.not. (transposed .or. lsame(trana, 'N'))) info = -4
  if (.not. (lsame(fact, 'F') .or. lsame(fact, 'N'))) info = -3
  if (.not. (want_x .or. want_sep)) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info /= 0) then
    call xerbla('SB03MD', -info)
    return
  end if

  scale = one
  sep = zero
  ferr = zero
  dwork(1) = one
  if (n == 0) return
  if (lsame(fact, 'N')) call matrix_schur_form(n, a, lda, u, ldu, wr, wi, info)
  if (info /= 0) return
  if (want_x) then
    call mirror_triangle(.true., n, c, ldc)
    call solve_lyapunov(discrete, .false., transposed, n, a, lda, a, lda, u, ldu, u, ldu, c, ldc, scale, perturbed)
    if (perturbed) info = n + 1
  end if
  if (want_sep) then
    iwork(1) = 0
    call estimate_separation(discrete, .false., transposed, n, a, lda, a, lda, sep, perturbed)
    if (perturbed) info = n + 1
    norm = dlanhs('F', n, a, lda, dwork)
    if (want_x) ferr = error_bound(norm*merge(norm, one, discrete), sep)
  end if
end subroutine sb03md
