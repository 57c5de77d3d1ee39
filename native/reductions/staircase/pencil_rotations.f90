!> Sweeps of plane rotations on a pencil. A sweep is worked out first, and then applied in one pass over each matrix.
module pencil_rotations
  use numeric_constants, only: dp, zero
  use lapack, only: dlartg
  use pencil_frames, only: pencil_frame, matrix_block, height, width
  implicit none
  private
  public :: plan_sweep, sweep_rows, rotate_beside_triangle, rotate_to_upper, rotate_to_right
  public :: backlog_length, open_backlog, settle_backlog

  !> The sweeps that are worked out before they are applied to the rest of the pencil.
  integer, parameter :: batch = 24

  ! native/blas/rotation-sweeps.c
  interface
    subroutine sweep_rows(count, cs, columns, x, ldx)
      import :: dp
      integer, intent(in) :: count, columns, ldx
      real(dp), intent(in) :: cs(2, *)
      real(dp), intent(inout) :: x(*)
    end subroutine sweep_rows
    subroutine sweep_columns(count, cs, rows, x, stride)
      import :: dp
      integer, intent(in) :: count, rows, stride
      real(dp), intent(in) :: cs(2, *)
      real(dp), intent(inout) :: x(*)
    end subroutine sweep_columns
  end interface

  ! native/blas/sweep-batches.c
  interface
    !> Sweep k goes from line ends(2, k) to line ends(1, k), counted from 0. A negative ldx counts the columns leftwards.
    subroutine sweep_together(count, ends, cs, room, on_rows, length, x, ldx)
      import :: dp
      integer, intent(in) :: count, ends(2, count), room, length, ldx
      real(dp), intent(in) :: cs(2, room, count)
      logical, intent(in) :: on_rows
      real(dp), intent(inout) :: x(*)
    end subroutine sweep_together
  end interface

  ! native/blas/frame-sweeps.c
  interface
    !> The sweep that gathers a vector in its first entry, from its last nonzero entry up.
    subroutine plan_sweep(n, x, count, cs)
      import :: dp
      integer, intent(in) :: n !< the length of the vector, at least 1
      real(dp), intent(in) :: x(n) !< the vector
      integer, intent(out) :: count !< the number of rotations
      real(dp), intent(out) :: cs(2, *) !< the rotations, in the order in which they are applied
    end subroutine plan_sweep
    !> Applies sweeps to rows in which E is upper triangular, and restores the triangle by sweeps over the columns.
    subroutine rotate_beside_triangle(f, a, e, q, z, top, diagonal, count, cs, from, sweeps, backlog)
      import :: dp, pencil_frame
      type(pencil_frame), intent(in) :: f !< the layout
      real(dp), intent(inout) :: a(*), e(*), q(*), z(*) !< the pencil, Q and Z
      integer, intent(in) :: top, diagonal !< the triangle starts at e(top, diagonal)
      integer, intent(in) :: count !< the number of rotations in the first sweep
      real(dp), intent(in) :: cs(2, *) !< the sweeps; a second one starts in the same row, and has one rotation less
      integer, intent(in) :: from !< the first column of a to update
      integer, intent(in) :: sweeps !< 1 or 2
      real(dp), intent(inout) :: backlog(*) !< takes what the next stair does not need
    end subroutine rotate_beside_triangle
    !> Brings the pencil, Q and Z up to date.
    subroutine settle_backlog(f, a, e, q, z, backlog)
      import :: dp, pencil_frame
      type(pencil_frame), intent(in) :: f !< the layout
      real(dp), intent(inout) :: a(*), e(*), q(*), z(*) !< the pencil, Q and Z
      real(dp), intent(inout) :: backlog(*) !< then empty
    end subroutine settle_backlog
  end interface

  ! native/blas/sweep-backlog.h
  interface
    integer function backlog_length(m, n, whole)
      integer, value :: m, n
      logical, value :: whole
    end function backlog_length
    subroutine open_backlog(m, n, whole, backlog)
      import :: dp
      integer, value :: m, n
      logical, value :: whole
      real(dp), intent(out) :: backlog(*)
    end subroutine open_backlog
  end interface

contains

  !> c·keep + s·drop = r and c·drop − s·keep = 0, with c ≥ 0 as in DLARTG.
  subroutine make_rotation(keep, drop, c, s, r)
    real(dp), value :: keep, drop !< the pair to rotate
    real(dp), intent(out) :: c, s, r !< the rotation, and what it leaves

    real(dp), parameter :: small = 2.0_dp**(-900), large = 2.0_dp**900
    real(dp) :: squares

    squares = keep*keep + drop*drop
    if (squares > small .and. squares < large) then
      r = sign(sqrt(squares), keep)
      c = keep/r
      s = drop/r
    else
      call dlartg(keep, drop, c, s, r)
    end if
  end subroutine make_rotation

  !> Makes a block of a upper trapezoidal by row rotations. Zeros at the foot of its columns cost nothing.
  subroutine rotate_to_upper(f, a, e, q, part, a_from, e_from)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *) !< the pencil, and Q
    type(matrix_block), intent(in) :: part !< the block
    integer, intent(in) :: a_from, e_from !< the first columns in which these rows are not zero

    real(dp), allocatable :: cs(:, :, :)
    integer :: ends(2, batch), sweeps, done, rows, left, right, k, count

    sweeps = min(width(part), height(part) - 1)
    if (sweeps <= 0) return
    rows = height(part)
    allocate (cs(2, rows, min(batch, sweeps)))
    do done = 0, sweeps - 1, batch
      left = part%left + done
      right = part%left + min(sweeps, done + batch) - 1
      do k = 1, right - left + 1
        associate (i => part%top + done + k - 1, j => left + k - 1)
          call plan_sweep(part%bottom - i + 1, a(i, j), count, cs(1, 1, k))
          if (count > 0) call sweep_rows(count, cs(1, 1, k), right - j + 1, a(i, j), f%m)
          a(i + 1:i + count, j) = zero
          ends(1, k) = i - part%top
          ends(2, k) = i - part%top + count
        end associate
      end do
      count = right - left + 1
      if (a_from < part%left) call sweep_together(count, ends, cs, rows, .true., part%left - a_from, a(part%top, a_from), f%m)
      if (right < f%n) call sweep_together(count, ends, cs, rows, .true., f%n - right, a(part%top, right + 1), f%m)
      if (e_from <= f%n) call sweep_together(count, ends, cs, rows, .true., f%n - e_from + 1, e(part%top, e_from), f%m)
      if (f%q_rows > 0) call sweep_together(count, ends, cs, rows, .false., f%q_rows, q(1, part%top), f%q_rows)
    end do
  end subroutine rotate_to_upper

  !> Brings a block of a to the form [0 T], T upper triangular, by column rotations. Leading zeros cost nothing.
  subroutine rotate_to_right(f, a, e, z, part)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), z(f%z_rows, *) !< the pencil, and Z
    type(matrix_block), intent(in) :: part !< the block

    real(dp), allocatable :: cs(:, :, :)
    real(dp) :: carried
    integer :: ends(2, batch), sweeps, done, room, top, bottom, k, j, first, count

    sweeps = min(height(part), width(part) - 1)
    if (sweeps <= 0) return
    room = width(part)
    allocate (cs(2, room, min(batch, sweeps)))
    do done = 0, sweeps - 1, batch
      bottom = part%bottom - done
      top = part%bottom - min(sweeps, done + batch) + 1
      count = bottom - top + 1
      do k = 1, count
        associate (i => bottom + 1 - k, last => part%right - done + 1 - k)
          do first = part%left, last - 1
            if (abs(a(i, first)) > zero) exit
          end do
          carried = a(i, first)
          do j = 1, last - first
            call make_rotation(a(i, first + j), carried, cs(1, j, k), cs(2, j, k), carried)
          end do
          call sweep_columns(last - first, cs(1, 1, k), i - top + 1, a(top, first), f%m)
          a(i, first:last - 1) = zero
          ends(1, k) = part%right - last
          ends(2, k) = part%right - first
        end associate
      end do
      call apply(top - f%top, a(f%top, part%right), f%m)
      if (part%bottom < f%m) call apply(f%m - part%bottom, a(part%bottom + 1, part%right), f%m)
      if (.not. f%standard) call apply(f%m - f%top + 1, e(f%top, part%right), f%m)
      if (f%z_rows > 0) call apply(f%z_rows, z(1, part%right), f%z_rows)
    end do
  contains
    subroutine apply(rows, x, ldx)
      integer, intent(in) :: rows, ldx !< the rows to rotate, and their leading dimension
      real(dp), intent(inout) :: x(*) !< their start in the block's last column

      call sweep_together(count, ends, cs, room, .false., rows, x, -ldx)
    end subroutine apply
  end subroutine rotate_to_right

end module pencil_rotations
