!> Copies and small utilities that the solvers of matrix equations share.
module equation_matrices
  use numeric_constants, only: dp, zero, half, one
  use lapack, only: dgemm
  implicit none
  private
  public :: copy_upper, copy_reversed, copy_transposed, mirror_triangle, symmetrize, all_finite
  public :: is_quasi_triangular, block_ending_at, transform_both_sides

contains

  !> B := the upper part of A with zeros below it, or the transpose of that about the anti-diagonal.
  subroutine copy_upper(flipped, subdiagonals, n, a, lda, b)
    logical, intent(in) :: flipped !< whether to transpose about the anti-diagonal
    integer, intent(in) :: subdiagonals !< 0 for a triangular A, 1 for a quasi-triangular one
    integer, intent(in) :: n, lda !< the order, and the leading dimension of A
    real(dp), intent(in) :: a(lda, *) !< only its upper part is read
    real(dp), intent(out) :: b(n, n) !< the copy

    integer :: i, j, last

    do j = 1, n
      last = min(n, j + subdiagonals)
      if (flipped) then
        do i = 1, last
          b(i, j) = a(n + 1 - j, n + 1 - i)
        end do
      else
        b(1:last, j) = a(1:last, j)
      end if
      b(last + 1:n, j) = zero
    end do
  end subroutine copy_upper

  !> B := factor·A, with the order of the rows or columns reversed.
  subroutine copy_reversed(rows, columns, m, n, factor, a, lda, b, ldb)
    logical, intent(in) :: rows, columns !< which to reverse
    integer, intent(in) :: m, n, lda, ldb !< the size, and the leading dimensions
    real(dp), intent(in) :: factor, a(lda, *) !< the source
    real(dp), intent(inout) :: b(ldb, *) !< the copy

    integer :: j, source

    do j = 1, n
      source = merge(n + 1 - j, j, columns)
      if (rows) then
        b(1:m, j) = factor*a(m:1:-1, source)
      else
        b(1:m, j) = factor*a(1:m, source)
      end if
    end do
  end subroutine copy_reversed

  !> B := Aᵀ.
  subroutine copy_transposed(m, n, a, lda, b, ldb)
    integer, intent(in) :: m, n, lda, ldb !< the size of A, and the leading dimensions
    real(dp), intent(in) :: a(lda, *) !< the source
    real(dp), intent(inout) :: b(ldb, *) !< n×m

    integer :: i

    do i = 1, m
      b(1:n, i) = a(i, 1:n)
    end do
  end subroutine copy_transposed

  !> Completes a symmetric matrix from one of its triangles.
  subroutine mirror_triangle(upper, n, a, lda)
    logical, intent(in) :: upper !< whether the upper triangle is the given one
    integer, intent(in) :: n, lda !< the order and the leading dimension
    real(dp), intent(inout) :: a(lda, *) !< the matrix

    integer :: i, j

    do j = 1, n
      do i = 1, j - 1
        if (upper) then
          a(j, i) = a(i, j)
        else
          a(i, j) = a(j, i)
        end if
      end do
    end do
  end subroutine mirror_triangle

  !> A := (A + Aᵀ)/2.
  subroutine symmetrize(n, a, lda)
    integer, intent(in) :: n, lda !< the order and the leading dimension
    real(dp), intent(inout) :: a(lda, *) !< the matrix

    integer :: i, j

    do j = 1, n
      do i = 1, j - 1
        a(i, j) = half*a(i, j) + half*a(j, i)
        a(j, i) = a(i, j)
      end do
    end do
  end subroutine symmetrize

  !> Whether all values are so far from overflow that orthogonal transformations of them are safe.
  pure logical function all_finite(length, values)
    integer, intent(in) :: length !< the number of values
    real(dp), intent(in) :: values(length) !< may hold NaN

    real(dp), parameter :: largest = huge(one)/65536
    integer :: k

    all_finite = .false.
    do k = 1, length
      if (.not. abs(values(k)) <= largest) return
    end do
    all_finite = .true.
  end function all_finite

  !> Whether no two neighbours on the subdiagonal are both nonzero.
  pure logical function is_quasi_triangular(n, a, lda)
    integer, intent(in) :: n, lda !< the order and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< upper Hessenberg

    integer :: k

    is_quasi_triangular = .true.
    do k = 2, n - 1
      if (abs(a(k, k - 1)) > zero .and. abs(a(k + 1, k)) > zero) is_quasi_triangular = .false.
    end do
  end function is_quasi_triangular

  !> The order, 1 or 2, of the diagonal block whose last row is `last`.
  pure integer function block_ending_at(last, a, lda)
    integer, intent(in) :: last, lda !< the row, and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< quasi-triangular

    block_ending_at = 1
    if (last == 1) return
    if (abs(a(last, last - 1)) > zero) block_ending_at = 2
  end function block_ending_at

  !> C := Uᵀ·C·V, or `back` to U·C·Vᵀ.
  subroutine transform_both_sides(back, m, n, u, ldu, v, ldv, c, ldc)
    logical, intent(in) :: back !< the direction
    integer, intent(in) :: m, n, ldu, ldv, ldc !< the size of C, and the leading dimensions
    real(dp), intent(in) :: u(ldu, *), v(ldv, *) !< m×m and n×n
    real(dp), intent(inout) :: c(ldc, *) !< m×n

    real(dp), allocatable :: product(:, :)

    if (m == 0 .or. n == 0) return
    allocate (product(m, n))
    call dgemm(merge('N', 'T', back), 'N', m, n, m, one, u, ldu, c, ldc, zero, product, m)
    call dgemm('N', merge('T', 'N', back), m, n, n, one, product, m, v, ldv, zero, c, ldc)
  end subroutine transform_both_sides

end module equation_matrices
