!> The Hankel norm and the Hankel singular values of the part of C·(λI − A)⁻¹·B whose poles have real parts, or moduli,
!> below alpha.
function ab13ad(dico, equil, n, m, p, alpha, a, lda, b, ldb, c, ldc, ns, hsv, dwork, ldwork, info) result(norm)
  use balanced_truncation, only: svd_failed, truncate_balanced
  use equilibration, only: equilibrate_model
  use lapack, only: lsame, xerbla
  use numeric_constants, only: dp, unit_roundoff, zero, one
  use spectral_separation, only: decouple_model, order_model
  implicit none
  character, intent(in) :: dico !< 'C' continuous or 'D' discrete time
  character, intent(in) :: equil !< 'S' scale the model first, or 'N'
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  real(dp), intent(in) :: alpha !< at most 0, or in discrete time from 0 to 1
  integer, intent(in) :: lda, ldb, ldc, ldwork !< the leading dimensions, and the length of dwork
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the model; then block diagonal, the stable part first
  integer, intent(out) :: ns !< the order of the stable part
  real(dp), intent(out) :: hsv(*) !< its Hankel singular values, largest first
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the least ldwork that the calling sequence allows
  integer, intent(out) :: info !< 1 no ordered Schur form, 2 no decoupling, 3 barely stable, 4 no singular values
  real(dp) :: norm

  real(dp), allocatable :: u(:, :)
  real(dp) :: wr(max(0, n)), wi(max(0, n)), bound, e(1), tolerances(3)
  logical :: discrete, failed
  integer :: order, status

  norm = zero
  discrete = lsame(dico, 'D')
  info = 0
  if (ldwork < 1) info = -16
  if (ldc < max(1, p)) info = -12
  if (ldb < max(1, n)) info = -10
  if (lda < max(1, n)) info = -8
  if (alpha > merge(one, zero, discrete) .or. (discrete .and. alpha < zero)) info = -6
  if (p < 0) info = -5
  if (m < 0) info = -4
  if (n < 0) info = -3
  if (.not. (lsame(equil, 'S') .or. lsame(equil, 'N'))) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info /= 0) then
    call xerbla('AB13AD', -info)
    return
  end if

  dwork(1) = one
  ns = 0
  if (min(n, m, p) == 0) return
  if (lsame(equil, 'S')) call equilibrate_model(.true., n, m, p, a, lda, e, 1, b, ldb, c, ldc)
  ! Rounding errors must not carry a pole on the stability boundary into the stable part.
  bound = alpha
  if (alpha >= merge(one, zero, discrete)) bound = alpha - sqrt(unit_roundoff)
  allocate (u(n, n))
  call order_model(discrete, .true., .false., n, m, p, bound, a, lda, b, ldb, c, ldc, ns, u, n, wr, wi, status)
  if (status /= 0) info = 1
  if (status /= 0) return
  call decouple_model(n, ns, m, p, a, lda, b, ldb, c, ldc, u, n, failed)
  if (failed) info = 2
  if (failed .or. ns == 0) return
  order = 0
  tolerances = zero
  call truncate_balanced(discrete, .true., .true., ns, m, p, a, lda, e, 1, b, ldb, c, ldc, tolerances, order, hsv, status)
  if (status /= 0) info = merge(4, 3, status == svd_failed)
  if (status == 0) norm = hsv(1)
end function ab13ad
