!> The structure that a staircase shows (Van Dooren 1979). With stairs of nu(i) rows and mu(i) columns, there are
!> mu(i) − nu(i) Kronecker indices i − 1, and nu(i) − mu(i + 1) infinite blocks of order i.
module staircase_indices
  implicit none
  private
  public :: kronecker_indices, infinite_orders, infinite_zero_counts

contains

  pure subroutine kronecker_indices(stairs, mu, nu, count, indices)
    integer, intent(in) :: stairs, mu(*), nu(*) !< the staircase
    integer, intent(out) :: count, indices(*) !< the indices, ascending

    integer :: i

    count = 0
    do i = 1, stairs
      indices(count + 1:count + mu(i) - nu(i)) = i - 1
      count = count + mu(i) - nu(i)
    end do
  end subroutine kronecker_indices

  pure subroutine infinite_orders(stairs, mu, nu, count, orders)
    integer, intent(in) :: stairs, mu(*), nu(*) !< the staircase
    integer, intent(out) :: count, orders(*) !< the orders of the infinite blocks, ascending

    integer :: i, blocks

    count = 0
    do i = 1, stairs
      blocks = nu(i)
      if (i < stairs) blocks = blocks - mu(i + 1)
      orders(count + 1:count + blocks) = i
      count = count + blocks
    end do
  end subroutine infinite_orders

  !> An infinite block of order i + 1 is an infinite zero of degree i.
  pure subroutine infinite_zero_counts(blocks, orders, degree, counts)
    integer, intent(in) :: blocks, orders(blocks) !< the orders of the infinite blocks, ascending
    integer, intent(out) :: degree, counts(*) !< the highest degree, and the number of zeros of each degree

    integer :: i

    degree = 0
    if (blocks > 0) degree = orders(blocks) - 1
    do i = 1, degree
      counts(i) = count(orders == i + 1)
    end do
  end subroutine infinite_zero_counts

end module staircase_indices
