!> Sums of products in twice the working precision, as an unevaluated sum high + low (Ogita, Rump and Oishi 2005).
module compensated_products
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: add_multiple, add_product

  real(dp), parameter :: splitter = 134217729.0_dp !< 2²⁷ + 1 cuts a number into halves whose products are exact

contains

  !> y := y + t·x.
  pure subroutine add_multiple(n, t, x, high, low)
    integer, intent(in) :: n !< the length of the vectors
    real(dp), value :: t !< the factor
    real(dp), intent(in) :: x(n) !< x
    real(dp), intent(inout) :: high(n), low(n) !< y

    integer :: i
    real(dp) :: t1, t2, x1, x2, term, total, part

    t1 = splitter*t
    t1 = t1 - (t1 - t)
    t2 = t - t1
    do i = 1, n
      x1 = splitter*x(i)
      x1 = x1 - (x1 - x(i))
      x2 = x(i) - x1
      term = t*x(i)
      total = high(i) + term
      part = total - high(i)
      low(i) = low(i) + (((high(i) - (total - part)) + (term - part)) + ((((t1*x1 - term) + t1*x2) + t2*x1) + t2*x2))
      high(i) = total
    end do
  end subroutine add_multiple

  !> Y := Y + A·X. The runs of zeros at both ends of A's columns cost nothing.
  pure subroutine add_product(m, n, k, a, x, high, low)
    integer, intent(in) :: m, n, k !< A is m×k and X is k×n
    real(dp), intent(in) :: a(m, k), x(k, n) !< the factors
    real(dp), intent(inout) :: high(m, n), low(m, n) !< Y

    integer :: j, l, first, last

    do l = 1, k
      do first = 1, m
        if (abs(a(first, l)) > zero) exit
      end do
      if (first > m) cycle
      do last = m, first, -1
        if (abs(a(last, l)) > zero) exit
      end do
      do j = 1, n
        if (abs(x(l, j)) > zero) call add_multiple(last - first + 1, x(l, j), a(first, l), high(first, j), low(first, j))
      end do
    end do
  end subroutine add_product

end module compensated_products
