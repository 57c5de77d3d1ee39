!> (A + A')·(B + B') = high + low with some twenty bits more than double precision. The heads of the entries in a row of A,
!> or in a column of B, are multiples of one power of two and have so few bits that their products add up without rounding
!> (Ozaki, Ogita, Oishi and Rump 2012).
subroutine extended_product(m, n, k, a, has_a_low, a_low, b, has_b_low, b_low, high, low)
  use lapack, only: dgemm
  use numeric_constants, only: dp, zero, one
  implicit none
  integer, intent(in) :: m, n, k !< the product is m×n, and each entry has k terms; all are above 0
  real(dp), intent(in) :: a(m, k), b(k, n) !< A and B
  logical, intent(in) :: has_a_low, has_b_low !< if not, A' or B' is zero and is not referenced
  real(dp), intent(in) :: a_low(m, *), b_low(k, *) !< A' and B', which are smaller by far
  real(dp), intent(out) :: high(m, n), low(m, n) !< the product of the heads, and the rest

  real(dp), allocatable :: left(:, :), right(:, :)
  real(dp) :: shifts(m), shift
  integer :: j

  allocate (left(m, k), right(k, n))
  shifts = zero
  do j = 1, k
    shifts = max(shifts, abs(a(:, j)))
  end do
  shifts = shift_for(shifts)
  do j = 1, k
    left(:, j) = (a(:, j) + shifts) - shifts
  end do
  do j = 1, n
    shift = shift_for(maxval(abs(b(:, j))))
    right(:, j) = (b(:, j) + shift) - shift
  end do
  call dgemm('N', 'N', m, n, k, one, left, m, right, k, zero, high, m)

  right(:, :) = b - right(:, :)
  if (has_b_low) right(:, :) = right(:, :) + b_low(:, 1:n)
  call dgemm('N', 'N', m, n, k, one, left, m, right, k, zero, low, m)
  left(:, :) = a - left(:, :)
  if (has_a_low) left(:, :) = left(:, :) + a_low(:, 1:k)
  right(:, :) = b
  if (has_b_low) right(:, :) = right(:, :) + b_low(:, 1:n)
  call dgemm('N', 'N', m, n, k, one, left, m, right, k, one, low, m)

contains

  !> Adding and subtracting this rounds to the head. Near overflow nothing is split off.
  elemental real(dp) function shift_for(largest)
    real(dp), intent(in) :: largest !< the largest modulus of the line

    shift_for = largest*(2.0_dp**29*sqrt(real(k, dp)))
    if (.not. shift_for < huge(one)/4) shift_for = zero
  end function shift_for

end subroutine extended_product
