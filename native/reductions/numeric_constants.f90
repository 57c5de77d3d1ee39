!> The one real kind, and the machine constants that go with it.
module numeric_constants
  implicit none
  private

  integer, parameter, public :: dp = kind(1.0d0)
  real(dp), parameter, public :: zero = 0.0_dp, half = 0.5_dp, one = 1.0_dp, two = 2.0_dp
  real(dp), parameter, public :: eps = epsilon(one) !< 2⁻⁵², LAPACK's 'Precision'
  real(dp), parameter, public :: unit_roundoff = eps/2 !< 2⁻⁵³, LAPACK's 'Epsilon'
  real(dp), parameter, public :: safe_minimum = tiny(one)
end module numeric_constants
