!> The peak gain of a model in Hessenberg form: `find_peak_gain`, for callers outside the core.
subroutine peak_gain(discrete, standard, n, m, p, a, e, b, c, d, wr, wi, tol, peak, frequency, info)
  use numeric_constants, only: dp, zero
  use peak_gains, only: find_peak_gain
  implicit none
  logical, intent(in) :: discrete, standard !< the time domain; E is the identity, and is not referenced
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  real(dp), intent(inout) :: a(n, n), e(n, *), b(n, m), c(p, n) !< the model; destroyed
  real(dp), intent(in) :: d(p, m) !< its feedthrough
  real(dp), intent(in) :: wr(n), wi(n) !< its eigenvalues; the largest real number stands for infinity
  real(dp), intent(in) :: tol !< the relative accuracy
  real(dp), intent(out) :: peak, frequency !< the peak gain, and its frequency or angle
  integer, intent(out) :: info !< 2 an eigenvalue iteration failed, 4 the levels did not converge

  frequency = zero
  call find_peak_gain(discrete, standard, n, m, p, a, e, b, c, d, wr, wi, tol, peak, frequency, info)
end subroutine peak_gain
