!> The H₂ or L₂ norm of C·(λI − A)⁻¹·B + D. It is that of the stable Q in G = Q·R⁻¹ with an inner R, which the Cholesky
!> factor U of Q's observability Gramian gives as ‖[U·B; D]‖_F (Varga 1992).
function ab13bd(dico, jobn, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, nq, tol, dwork, ldwork, iwarn, info) result(norm)
  use inner_denominator, only: mirror_unstable_poles
  use lapack, only: dgemm, dlange, lsame, xerbla
  use lyapunov_factors, only: lyapunov_factor
  use pencil_frames, only: frobenius_norm
  use numeric_constants, only: dp, unit_roundoff, zero, one
  use spectral_separation, only: order_model
  implicit none
  character, intent(in) :: dico !< 'C' continuous or 'D' discrete time
  character, intent(in) :: jobn !< 'H' the H₂ norm, or 'L' the L₂ norm
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, ldb, ldc, ldd, ldwork !< the leading dimensions, and the length of dwork
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *), d(ldd, *) !< G; then Q leads, in real Schur form
  integer, intent(out) :: nq !< the order of Q: n less the uncontrollable unstable eigenvalues
  real(dp), intent(in) :: tol !< rows of B up to this are zero; n·ε·‖B‖₁ if it is not positive
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the least ldwork that the calling sequence allows
  integer, intent(out) :: iwarn !< how many feedbacks were large enough to endanger the accuracy
  !> 1 no Schur form, 2 no reordering, 3 a pole on the boundary, 4 a singular Lyapunov equation, 5 D ≠ 0, 6 unstable
  integer, intent(out) :: info
  real(dp) :: norm

  real(dp), allocatable :: u(:, :), product(:, :)
  real(dp) :: wr(max(0, n)), wi(max(0, n)), threshold, factor
  logical :: discrete
  integer :: stable, status

  norm = zero
  discrete = lsame(dico, 'D')
  info = 0
  if (ldwork < 1) info = -17
  if (ldd < max(1, p)) info = -13
  if (ldc < max(1, p)) info = -11
  if (ldb < max(1, n)) info = -9
  if (lda < max(1, n)) info = -7
  if (p < 0) info = -5
  if (m < 0) info = -4
  if (n < 0) info = -3
  if (.not. (lsame(jobn, 'H') .or. lsame(jobn, 'L'))) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info /= 0) then
    call xerbla('AB13BD', -info)
    return
  end if

  dwork(1) = one
  iwarn = 0
  nq = 0
  if (.not. discrete .and. any(abs(d(1:p, 1:m)) > zero)) info = 5
  if (info /= 0 .or. min(m, p) == 0) return
  if (n > 0) then
    allocate (u(n, n), product(n, m))
    threshold = tol
    if (tol <= zero) threshold = n*unit_roundoff*dlange('1', n, m, b, ldb, wr)
    call order_model(discrete, .true., .false., n, m, p, merge(one, zero, discrete), a, lda, b, ldb, c, ldc, stable, u, n, &
                     wr, wi, info)
    if (info /= 0) return
    call mirror_unstable_poles(discrete, n, stable, m, p, a, lda, b, ldb, c, ldc, d, ldd, threshold, nq, iwarn, info)
    if (info == 0 .and. nq > stable .and. lsame(jobn, 'H')) info = 6
    if (info /= 0) return
  end if
  if (nq > 0) then
    call lyapunov_factor(discrete, .false., nq, p, a, lda, c, ldc, u, n, factor, status)
    if (status /= 0 .or. factor <= zero) info = 4
    if (info /= 0) return
    call dgemm('N', 'N', nq, m, nq, one, u, n, b, ldb, zero, product, n)
    norm = frobenius_norm(nq, m, product, n)/factor
  end if
  norm = hypot(norm, frobenius_norm(p, m, d, ldd))
end function ab13bd
