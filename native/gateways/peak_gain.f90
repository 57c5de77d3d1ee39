!> The peak gain of a model in Hessenberg form: `find_peak_gain`, for callers outside the core.
subroutine peak_gain(discrete, standard, n, m, p, a, e, b, c, d, wr, wi, tol, peak, frequency, info)
  use numeric_constants, only: dp, zero
  use peak_gains, only: find_peak_gain
  implicit none
  logical, intent(in) :: discrete, standard !< the time domain; E is the identity, and is not referenced
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  real(dp), intent(in) :: a(n, n), e(n, *), b(n, m), c(p, n), d(p, m) !< the model
  real(dp), intent(in) :: wr(n), wi(n) !< its eigenvalues; the largest real number stands for infinity
  real(dp), intent(in) :: tol !< the relative accuracy
  real(dp), intent(out) :: peak, frequency !< the peak gain, and its frequency or angle
  integer, intent(out) :: info !< 2 an eigenvalue iteration failed, 4 the levels did not converge

  real(dp), allocatable :: h(:, :), t(:, :), inputs(:, :), outputs(:, :)

  allocate (h(n, n), t(n, merge(1, n, standard)), inputs(n, m), outputs(p, n))
  h(:, :) = a
  if (.not. standard) t(:, :) = e(:, 1:n)
  inputs(:, :) = b
  outputs(:, :) = c
  frequency = zero
  call find_peak_gain(discrete, standard, n, m, p, h, t, inputs, outputs, d, wr, wi, tol, peak, frequency, info)
end subroutine peak_gain
