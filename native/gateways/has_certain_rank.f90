!> Whether every complex matrix within given distances of the entries of x has full column rank, where x is tall and its
!> leading square may be singular. Gaussian elimination carries the distances along (Wilkinson's running error analysis).
!> A pivot may be of any size, since a product of small entries is no cancellation. Diagonal pivots come first, because
!> they keep the zeros of a block triangular matrix.
subroutine has_certain_rank(rows, cols, re, im, radius, full)
  use numeric_constants, only: dp, zero
  implicit none
  integer, intent(in) :: rows, cols !< the size of x
  real(dp), intent(inout) :: re(rows, cols), im(rows, cols) !< the parts of x; destroyed
  real(dp), intent(inout) :: radius(rows, cols) !< positive wherever x is not zero; destroyed
  logical, intent(out) :: full !< it is proved; false too if the leading square is certainly invertible

  real(dp), parameter :: clearance = 4.0_dp
  logical :: open_row(rows), open_column(cols)
  integer :: step, row, column

  open_row = .true.
  open_column = .true.
  do step = 1, cols
    if (certainty(step, step) > clearance) call eliminate(step, step)
  end do
  full = any(open_column)
  do step = 1, count(open_column)
    call find_surest(row, column)
    full = row > 0
    if (.not. full) return
    call eliminate(row, column)
  end do

contains

  real(dp) function certainty(i, j)
    integer, intent(in) :: i, j !< an entry

    certainty = zero
    if (radius(i, j) > zero) certainty = hypot(re(i, j), im(i, j))/radius(i, j)
  end function certainty

  subroutine find_surest(best_row, best_column)
    integer, intent(out) :: best_row, best_column !< the open entry that is farthest from zero for its radius, or 0

    real(dp) :: best
    integer :: i, j

    best = clearance
    best_row = 0
    best_column = 0
    do j = 1, cols
      if (.not. open_column(j)) cycle
      do i = 1, rows
        if (.not. (open_row(i) .and. certainty(i, j) > best)) cycle
        best = certainty(i, j)
        best_row = i
        best_column = j
      end do
    end do
  end subroutine find_surest

  subroutine eliminate(p, q)
    integer, intent(in) :: p, q !< the pivot's row and column

    real(dp) :: reach(rows), length, cosine, sine, f_re, f_im, f_length, f_radius
    integer :: touched(rows), touches, i, j, k

    open_row(p) = .false.
    open_column(q) = .false.
    touches = 0
    do i = 1, rows
      if (.not. open_row(i) .or. radius(i, q) <= zero) cycle
      touches = touches + 1
      touched(touches) = i
      reach(i) = hypot(re(i, q), im(i, q)) + radius(i, q)
    end do
    length = hypot(re(p, q), im(p, q))
    cosine = re(p, q)/length
    sine = im(p, q)/length
    do j = 1, cols
      if (touches == 0 .or. .not. open_column(j) .or. radius(p, j) <= zero) cycle
      f_re = (re(p, j)*cosine + im(p, j)*sine)/length
      f_im = (im(p, j)*cosine - re(p, j)*sine)/length
      f_length = hypot(f_re, f_im)
      f_radius = (radius(p, j) + f_length*radius(p, q))/(length - radius(p, q))
      do k = 1, touches
        i = touched(k)
        re(i, j) = re(i, j) - (f_re*re(i, q) - f_im*im(i, q))
        im(i, j) = im(i, j) - (f_re*im(i, q) + f_im*re(i, q))
        radius(i, j) = radius(i, j) + f_length*radius(i, q) + f_radius*reach(i)
      end do
    end do
  end subroutine eliminate

end subroutine has_certain_rank
