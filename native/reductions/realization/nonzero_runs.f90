!> Products with a square matrix that cost only as much as it has nonzero entries.
module nonzero_runs
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: find_runs, multiply

contains

  pure subroutine find_runs(n, a, lda, runs)
    integer, intent(in) :: n, lda !< the order, and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< the matrix
    integer, intent(inout) :: runs(3, *) !< the column and the first and last row of each run of nonzero entries; then column 0

    integer :: i, j, k

    k = 1
    do j = 1, n
      i = 1
      do while (i <= n)
        if (abs(a(i, j)) > zero) then
          runs(1, k) = j
          runs(2, k) = i
          do while (i < n)
            if (.not. abs(a(i + 1, j)) > zero) exit
            i = i + 1
          end do
          runs(3, k) = i
          k = k + 1
        end if
        i = i + 1
      end do
    end do
    runs(1, k) = 0
  end subroutine find_runs

  pure subroutine multiply(transposed, n, a, lda, runs, x, sums, terms)
    logical, intent(in) :: transposed !< take the transpose of the matrix
    integer, intent(in) :: n, lda, runs(3, *) !< as for `find_runs`
    real(dp), intent(in) :: a(lda, *), x(n) !< the factors
    real(dp), intent(out) :: sums(n), terms(n) !< the product, and what it would be if nothing cancelled

    real(dp) :: total, moduli
    integer :: i, j, k

    sums = zero
    terms = zero
    do k = 1, n*n
      j = runs(1, k)
      if (j == 0) exit
      if (transposed) then
        total = sums(j)
        moduli = terms(j)
        do i = runs(2, k), runs(3, k)
          total = total + a(i, j)*x(i)
          moduli = moduli + abs(a(i, j)*x(i))
        end do
        sums(j) = total
        terms(j) = moduli
      else if (abs(x(j)) > zero) then
        do i = runs(2, k), runs(3, k)
          sums(i) = sums(i) + a(i, j)*x(j)
          terms(i) = terms(i) + abs(a(i, j)*x(j))
        end do
      end if
    end do
  end subroutine multiply

end module nonzero_runs
