!> The matrix exponential by scaling and squaring of a diagonal Padé approximant, with a running bound and a running
!> statistical estimate of its error (Ward, SIAM J. Numer. Anal. 14, 1977).
!>
!> The powers are held as D + Y, where D has a one wherever the diagonal is still near one. Slow modes beside fast ones
!> then keep their digits through any number of squarings.
module pade_exponential
  use numeric_constants, only: dp, zero, half, one, two, unit_roundoff
  use lapack, only: dgemm, dgesv
  implicit none
  private
  public :: exponential, one_norm

  integer, parameter, public :: succeeded = 0, singular_denominator = 2, overflowed = 3

  !> The standard deviation of one rounding error, relative to the result.
  real(dp), parameter :: rounding_spread = unit_roundoff/sqrt(6.0_dp)

contains

  pure real(dp) function one_norm(n, a)
    integer, intent(in) :: n !< order
    real(dp), intent(in) :: a(n, n) !< the matrix
    integer :: j

    one_norm = zero
    do j = 1, n
      one_norm = max(one_norm, sum(abs(a(:, j))))
    end do
  end function one_norm

  !> Overwrites A with exp(A).
  subroutine exponential(n, degree, a, bound, spread, status)
    integer, intent(in) :: n !< order
    integer, intent(in) :: degree !< of the approximant's numerator and denominator
    real(dp), intent(inout) :: a(n, n) !< A, finite; then exp(A)
    real(dp), intent(out) :: bound !< on the 1-norm of the error
    real(dp), intent(out) :: spread !< an estimate of its standard deviation
    integer, intent(out) :: status !< succeeded, singular_denominator or overflowed
    real(dp), allocatable :: d(:), square(:, :)
    real(dp) :: whole, rest
    integer :: squarings, step, j

    allocate (d(n), square(n, n))
    squarings = squarings_for(one_norm(n, a), degree)
    a = a*scale(one, -squarings)
    rest = one_norm(n, a)
    call approximate(n, degree, a, status)
    ! The denominator's inverse has a norm below 3, and each side sums terms of at most (e − 1)·‖A‖ in all.
    bound = 3*(n + 3)*unit_roundoff*rest
    spread = two*rounding_spread*rest
    if (status /= succeeded) return

    d = one
    do step = 1, squarings
      whole = zero
      do j = 1, n
        if (d(j) > zero .and. abs(one + a(j, j)) < half) then
          a(j, j) = one + a(j, j)
          d(j) = zero
        end if
        whole = max(whole, sum(abs(a(:, j))) - abs(a(j, j)) + abs(d(j) + a(j, j)))
      end do
      do j = 1, n
        square(:, j) = (d + d(j))*a(:, j)
      end do
      rest = one_norm(n, a)
      call dgemm('N', 'N', n, n, n, one, a, n, a, n, one, square, n)
      a = square
      if (.not. all(abs(a) <= huge(one))) then
        status = overflowed
        return
      end if
      bound = min(huge(one), (two*whole + bound)*bound + unit_roundoff*rest*((n + 1)*rest + two))
      spread = min(huge(one), hypot(two*whole*spread, rounding_spread*one_norm(n, a)))
    end do
    do j = 1, n
      a(j, j) = a(j, j) + d(j)
    end do
    bound = bound + unit_roundoff*one_norm(n, a)
    spread = hypot(spread, rounding_spread*one_norm(n, a))
  end subroutine exponential

  !> The fewest halvings that bring the norm to 1 or less, and the truncation error below the rounding errors.
  pure integer function squarings_for(norm, degree) result(squarings)
    real(dp), intent(in) :: norm !< of A
    integer, intent(in) :: degree !< of the approximant
    real(dp) :: scaled, truncation
    integer :: k

    scaled = norm
    do squarings = 0, 2*maxexponent(one)
      if (scaled <= one) then
        ! The leading term of the remainder, (q!)²/((2q)!·(2q + 1)!)·‖A‖^(2q), relative to ‖A‖.
        truncation = one
        do k = 1, degree
          truncation = truncation*scaled*scaled/(4*real(2*k - 1, dp)*real(2*k + 1, dp))
        end do
        if (truncation <= unit_roundoff/8) return
      end if
      scaled = half*scaled
    end do
  end function squarings_for

  !> Overwrites A with r(A) − I = 2·(V − U)⁻¹·U, where V and U are the even and odd parts of the numerator of r.
  subroutine approximate(n, degree, a, status)
    integer, intent(in) :: n !< order
    integer, intent(in) :: degree !< of the approximant
    real(dp), intent(inout) :: a(n, n) !< A, of norm 1 or less; then r(A) − I
    integer, intent(out) :: status !< succeeded or singular_denominator
    real(dp), allocatable :: square(:, :), power(:, :), next(:, :), even(:, :), odd(:, :)
    integer, allocatable :: pivots(:)
    real(dp) :: coefficient
    integer :: k, info

    allocate (square(n, n), power(n, n), next(n, n), even(n, n), odd(n, n), pivots(n))
    even = zero
    odd = zero
    do k = 1, n
      even(k, k) = one
      odd(k, k) = half
    end do
    call dgemm('N', 'N', n, n, n, one, a, n, a, n, zero, square, n)
    power(:, :) = square
    coefficient = half
    do k = 2, degree
      coefficient = coefficient*(degree - k + 1)/(real(k, dp)*(two*degree - k + 1))
      ! Further terms lie far below the rounding errors.
      if (coefficient < unit_roundoff**2) exit
      if (mod(k, 2) == 1) then
        odd(:, :) = odd + coefficient*power
      else
        if (k > 2) then
          call dgemm('N', 'N', n, n, n, one, power, n, square, n, zero, next, n)
          power(:, :) = next
        end if
        even(:, :) = even + coefficient*power
      end if
    end do
    call dgemm('N', 'N', n, n, n, one, a, n, odd, n, zero, next, n)
    even(:, :) = even - next
    a = two*next
    call dgesv(n, n, even, n, pivots, a, n, info)
    status = merge(succeeded, singular_denominator, info == 0)
  end subroutine approximate
end module pade_exponential
