!> One step of a staircase reduction: a block of A is compressed to rows of full rank, and E keeps its form.
!> A step of rank r on a pencil of order n takes O(r·n²) operations (Varga 1990; Beelen and Van Dooren 1988).
module staircase_steps
  use numeric_constants, only: dp, zero
  use pencil_frames, only: pencil_frame, matrix_block, height, width
  use pencil_rotations, only: plan_sweep, sweep_rows, rotate_beside_triangle, backlog_length, open_backlog, settle_backlog
  use rank_revealing, only: rank_rule, range_basis
  use reflectors, only: factor_qr, reflect_rows, reflect_columns, reflect_both_sides, panel_length, open_panel, finish_panel
  implicit none
  private
  public :: start_backlog, finish_backlog, compress_rows, compress_stair, log_volume

contains

  !> Room for the work that successive calls of `compress_stair` put off. After each, the columns up to those of the next
  !> stair are up to date from the stair's top down, and so are the rows below it, but for a factor on each later column.
  subroutine start_backlog(f, widest, whole, backlog)
    type(pencil_frame), intent(in) :: f !< the layout
    integer, intent(in) :: widest !< a bound on the rank of a stair
    logical, intent(in) :: whole !< with E, put off all work on Q, on Z and on the upper rows until the backlog is finished
    real(dp), allocatable, intent(out) :: backlog(:) !< empty

    if (f%standard) then
      allocate (backlog(panel_length(f%m, widest)))
      call open_panel(f%m, widest, backlog)
    else
      allocate (backlog(backlog_length(f%m, f%n, whole)))
      call open_backlog(f%m, f%n, whole, backlog)
    end if
  end subroutine start_backlog

  subroutine finish_backlog(f, a, e, q, z, backlog)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(*), e(*), q(*), z(*) !< the pencil, Q and Z; then up to date
    real(dp), intent(inout) :: backlog(*) !< then empty

    if (f%standard) then
      call finish_panel(backlog)
    else
      call settle_backlog(f, a, e, q, z, backlog)
    end if
  end subroutine finish_backlog

  !> Compresses a block of a to its first `rank` rows. These rows of E are zero, or have no form to keep.
  subroutine compress_rows(f, a, e, q, part, from, rule, rank)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *) !< the pencil, and Q
    type(matrix_block), intent(in) :: part !< the block
    integer, intent(in) :: from !< the first column in which these rows of the pencil are not zero
    type(rank_rule), intent(in) :: rule !< how to decide
    integer, intent(out) :: rank !< the rank of the block

    real(dp), allocatable :: basis(:, :)
    real(dp) :: tau(max(1, width(part)))
    integer :: order(max(1, width(part))), rows

    rank = 0
    rows = height(part)
    if (rows <= 0 .or. width(part) <= 0) return
    allocate (basis(rows, width(part)))
    call range_basis(rule, rows, width(part), a(part%top, part%left), f%m, basis, order, rank, tau)
    call reflect_rows(rows, f%n - from + 1, rank, basis, rows, tau, a(part%top, from), f%m)
    if (.not. f%standard) then
      if (any(abs(e(part%top:part%bottom, from:f%n)) > zero)) then
        call reflect_rows(rows, f%n - from + 1, rank, basis, rows, tau, e(part%top, from), f%m)
      end if
    end if
    if (f%q_rows > 0) call reflect_columns(f%q_rows, rows, rank, basis, rows, tau, q(1, part%top), f%q_rows)
    call clear_below(f, a, part, order, rank)
  end subroutine compress_rows

  !> Compresses a block of a to its first `rank` rows, while E stays upper triangular in them, or the identity.
  subroutine compress_stair(f, a, e, q, z, part, from, diagonal, rule, rank, backlog)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    type(matrix_block), intent(in) :: part !< the block
    integer, intent(in) :: from !< the first column in which these rows of a are not zero
    integer, intent(in) :: diagonal !< E's triangle starts at e(part%top, diagonal), to the right of the block
    type(rank_rule), intent(in) :: rule !< how to decide
    integer, intent(out) :: rank !< the rank of the block
    real(dp), intent(inout) :: backlog(*) !< from `start_backlog`

    real(dp), allocatable :: basis(:, :)
    real(dp) :: cs(2, max(1, 2*height(part))), tau(max(1, width(part)))
    integer :: order(max(1, width(part))), rows, k, count, second, sweeps

    rank = 0
    rows = height(part)
    if (rows <= 0 .or. width(part) <= 0) return
    allocate (basis(rows, width(part)))
    if (f%standard) then
      call range_basis(rule, rows, width(part), a(part%top, part%left), f%m, basis, order, rank, tau)
      call reflect_rows(rows, diagonal - from, rank, basis, rows, tau, a(part%top, from), f%m)
      call reflect_both_sides(rows, rank, basis, rows, tau, a(part%top, diagonal), f%m, part%top - f%top, backlog)
      if (diagonal + rows <= f%n) then
        call reflect_rows(rows, f%n - diagonal - rows + 1, rank, basis, rows, tau, a(part%top, diagonal + rows), f%m)
      end if
      if (part%bottom < f%m) then
        call reflect_columns(f%m - part%bottom, rows, rank, basis, rows, tau, a(part%bottom + 1, diagonal), f%m)
      end if
      if (f%q_rows > 0) call reflect_columns(f%q_rows, rows, rank, basis, rows, tau, q(1, part%top), f%q_rows)
      if (f%z_rows > 0) call reflect_columns(f%z_rows, rows, rank, basis, rows, tau, z(1, diagonal), f%z_rows)
    else
      call range_basis(rule, rows, width(part), a(part%top, part%left), f%m, basis, order, rank)
      k = 1
      do while (k <= rank)
        call plan_sweep(rows - k + 1, basis(k, k), count, cs)
        sweeps = 1
        if (k < rank) call sweep_rows(count, cs, rank - k, basis(k, k + 1), rows)
        ! Two sweeps that start in the same row go together.
        if (k < rank .and. count > 1) then
          call plan_sweep(rows - k, basis(k + 1, k + 1), second, cs(1, count + 1))
          if (second == count - 1) sweeps = 2
          if (sweeps == 2 .and. k + 1 < rank) call sweep_rows(second, cs(1, count + 1), rank - k - 1, basis(k + 1, k + 2), rows)
        end if
        call rotate_beside_triangle(f, a, e, q, z, part%top + k - 1, diagonal + k - 1, count, cs, from, sweeps, backlog)
        k = k + sweeps
      end do
    end if
    call clear_below(f, a, part, order, rank)
  end subroutine compress_stair

  !> The logarithm of the product of the singular values of a block of full row rank. No choice of bases changes it.
  real(dp) function log_volume(f, a, part)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(in) :: a(f%m, *) !< the matrix
    type(matrix_block), intent(in) :: part !< the block

    real(dp), allocatable :: transposed(:, :)
    real(dp) :: tau(max(1, height(part)))
    integer :: i

    log_volume = zero
    if (height(part) <= 0) return
    allocate (transposed(width(part), height(part)))
    do i = 1, height(part)
      transposed(:, i) = a(part%top + i - 1, part%left:part%right)
    end do
    call factor_qr(width(part), height(part), transposed, width(part), tau)
    do i = 1, height(part)
      log_volume = log_volume + log(max(abs(transposed(i, i)), tiny(zero)))
    end do
  end function log_volume

  !> Sets to zero what a compression has left negligible.
  subroutine clear_below(f, a, part, order, rank)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *) !< the matrix
    type(matrix_block), intent(in) :: part !< the compressed block
    integer, intent(in) :: order(*), rank !< from `range_basis`

    integer :: k

    a(part%top + rank:part%bottom, part%left:part%right) = zero
    do k = 1, rank
      if (order(k) > 0) a(part%top + k:part%top + rank - 1, part%left + order(k) - 1) = zero
    end do
  end subroutine clear_below

end module staircase_steps
