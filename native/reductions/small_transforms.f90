!> Orthogonal transformations of two to four neighbouring rows or columns, held in 4×4 arrays.
module small_transforms
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: rotation, combine_rows, combine_columns

contains

  pure function rotation(cosine, sine) result(q)
    real(dp), intent(in) :: cosine, sine !< the first column
    real(dp) :: q(4, 4)

    q = zero
    q(1, 1) = cosine
    q(2, 1) = sine
    q(1, 2) = -sine
    q(2, 2) = cosine
  end function rotation

  !> x := qᵀ·x for k rows.
  pure subroutine combine_rows(k, columns, x, ldx, q)
    integer, intent(in) :: k, columns, ldx !< the size of x, with k from 2 to 4, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< the rows
    real(dp), intent(in) :: q(4, 4) !< zero outside its leading k×k part

    integer :: j
    real(dp) :: y(4), qt(4, 4)

    do j = 1, 4
      qt(j, :) = q(:, j)
    end do
    select case (k)
    case (2)
      do j = 1, columns
        y(1:2) = qt(1:2, 1)*x(1, j) + qt(1:2, 2)*x(2, j)
        x(1:2, j) = y(1:2)
      end do
    case (3)
      do j = 1, columns
        y = qt(:, 1)*x(1, j) + qt(:, 2)*x(2, j) + qt(:, 3)*x(3, j)
        x(1:3, j) = y(1:3)
      end do
    case default
      do j = 1, columns
        y = qt(:, 1)*x(1, j) + qt(:, 2)*x(2, j) + qt(:, 3)*x(3, j) + qt(:, 4)*x(4, j)
        x(1:4, j) = y
      end do
    end select
  end subroutine combine_rows

  !> x := x·z for k columns.
  pure subroutine combine_columns(rows, k, x, ldx, z)
    integer, intent(in) :: rows, k, ldx !< the size of x, with k from 2 to 4, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< the columns
    real(dp), intent(in) :: z(4, 4) !< its leading k×k part counts

    select case (k)
    case (2)
      call combine_two(rows, x(1, 1), x(1, 2), z)
    case (3)
      call combine_three(rows, x(1, 1), x(1, 2), x(1, 3), z)
    case default
      call combine_four(rows, x(1, 1), x(1, 2), x(1, 3), x(1, 4), z)
    end select
  end subroutine combine_columns

  pure subroutine combine_two(rows, x1, x2, z)
    integer, intent(in) :: rows !< the length of the columns
    real(dp), intent(inout) :: x1(rows), x2(rows) !< the columns
    real(dp), intent(in) :: z(4, 4) !< the transformation

    integer :: i
    real(dp) :: y1, y2, w(4, 4)

    w = z
    do i = 1, rows
      y1 = x1(i)
      y2 = x2(i)
      x1(i) = y1*w(1, 1) + y2*w(2, 1)
      x2(i) = y1*w(1, 2) + y2*w(2, 2)
    end do
  end subroutine combine_two

  pure subroutine combine_three(rows, x1, x2, x3, z)
    integer, intent(in) :: rows !< the length of the columns
    real(dp), intent(inout) :: x1(rows), x2(rows), x3(rows) !< the columns
    real(dp), intent(in) :: z(4, 4) !< the transformation

    integer :: i
    real(dp) :: y1, y2, y3, w(4, 4)

    w = z
    do i = 1, rows
      y1 = x1(i)
      y2 = x2(i)
      y3 = x3(i)
      x1(i) = y1*w(1, 1) + y2*w(2, 1) + y3*w(3, 1)
      x2(i) = y1*w(1, 2) + y2*w(2, 2) + y3*w(3, 2)
      x3(i) = y1*w(1, 3) + y2*w(2, 3) + y3*w(3, 3)
    end do
  end subroutine combine_three

  pure subroutine combine_four(rows, x1, x2, x3, x4, z)
    integer, intent(in) :: rows !< the length of the columns
    real(dp), intent(inout) :: x1(rows), x2(rows), x3(rows), x4(rows) !< the columns
    real(dp), intent(in) :: z(4, 4) !< the transformation

    integer :: i
    real(dp) :: y1, y2, y3, y4, w(4, 4)

    w = z
    do i = 1, rows
      y1 = x1(i)
      y2 = x2(i)
      y3 = x3(i)
      y4 = x4(i)
      x1(i) = y1*w(1, 1) + y2*w(2, 1) + y3*w(3, 1) + y4*w(4, 1)
      x2(i) = y1*w(1, 2) + y2*w(2, 2) + y3*w(3, 2) + y4*w(4, 2)
      x3(i) = y1*w(1, 3) + y2*w(2, 3) + y3*w(3, 3) + y4*w(4, 3)
      x4(i) = y1*w(1, 4) + y2*w(2, 4) + y3*w(3, 4) + y4*w(4, 4)
    end do
  end subroutine combine_four

end module small_transforms
