!> The SVD-like form [T 0; 0 0] of a block of a pencil, with T upper triangular and invertible.
module svd_like_form
  use irreducible_blocks, only: reorder_rows
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgemm, dlange, dlapmt, dormrz, dtzrzf
  use pencil_frames, only: pencil_frame, matrix_block, height, width
  use rank_revealing, only: rank_rule, uses_svd, rank_revealing_qr, rank_revealing_svd
  use reflectors, only: reflect_rows, reflect_columns
  implicit none
  private
  public :: reduce_to_svd_like, permute_columns

contains

  !> Reduces a block of e, and applies the same operations to the rest of the pencil.
  subroutine reduce_to_svd_like(f, a, e, q, z, part, rule, rank, trapezoidal)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    type(matrix_block), intent(in) :: part !< the block of e
    type(rank_rule), intent(in) :: rule !< how to decide; with the SVD, T is diagonal
    integer, intent(out) :: rank !< the order of T
    logical, intent(in), optional :: trapezoidal !< stop at [T X; 0 0]

    real(dp), allocatable :: x(:, :)
    type(matrix_block) :: core
    logical :: complete
    integer :: j

    rank = 0
    if (height(part) <= 0 .or. width(part) <= 0) return
    complete = .true.
    if (present(trapezoidal)) complete = .not. trapezoidal
    call gather_entries(f, a, e, q, z, part, core)
    allocate (x(height(core), width(core)))
    x(:, :) = e(core%top:core%bottom, core%left:core%right)
    if (uses_svd(rule)) then
      call reduce_by_svd(f, a, e, q, z, core, rule, x, rank)
    else
      call reduce_rows(f, a, e, q, z, core, rule, x, rank)
      if (complete .and. rank > 0 .and. rank < width(core)) call reduce_columns(f, a, e, z, core, x, rank)
    end if
    e(core%top:core%bottom, core%left:core%right) = zero
    do j = 1, merge(rank, width(core), complete)
      e(core%top:core%top + min(j, rank) - 1, core%left + j - 1) = x(1:min(j, rank), j)
    end do
  end subroutine reduce_to_svd_like

  !> Moves the rows and columns in which a block of e is zero to its end, as circuits have many of them.
  subroutine gather_entries(f, a, e, q, z, part, core)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    type(matrix_block), intent(in) :: part !< the block
    type(matrix_block), intent(out) :: core !< its corner outside which it is then zero

    !> Fewer zero lines than this are not worth moving.
    integer, parameter :: many = 16
    real(dp) :: in_rows(height(part)), in_columns(width(part)), unused(1)
    integer :: rows(height(part)), columns(width(part)), j

    core = part
    if (min(height(part), width(part)) <= many) return
    in_rows = zero
    do j = 1, width(part)
      in_rows = in_rows + abs(e(part%top:part%bottom, part%left + j - 1))
      in_columns(j) = dlange('1', height(part), 1, e(part%top, part%left + j - 1), f%m, unused)
    end do
    ! One zero line stays on each side, so that the corner is never empty.
    if (count(in_rows <= zero) >= many) then
      core%bottom = part%bottom - count(in_rows <= zero) + 1
      call order_zeros_last(in_rows, rows)
      call reorder_rows(height(part), f%n, a(part%top, 1), f%m, rows)
      call reorder_rows(height(part), f%n, e(part%top, 1), f%m, rows)
      if (f%q_rows > 0) call dlapmt(.true., f%q_rows, height(part), q(1, part%top), f%q_rows, rows)
    end if
    if (count(in_columns <= zero) >= many) then
      core%right = part%right - count(in_columns <= zero) + 1
      call order_zeros_last(in_columns, columns)
      call permute_columns(f, a, e, z, part%left, width(part), columns)
    end if
  end subroutine gather_entries

  pure subroutine order_zeros_last(sizes, order)
    real(dp), intent(in) :: sizes(:) !< of the lines
    integer, intent(out) :: order(size(sizes)) !< the lines, otherwise in their order

    integer :: next(2), k, side

    next(1) = 1
    next(2) = size(sizes) - count(sizes <= zero) + 1
    do k = 1, size(sizes)
      side = merge(2, 1, sizes(k) <= zero)
      order(next(side)) = k
      next(side) = next(side) + 1
    end do
  end subroutine order_zeros_last

  !> Puts column left − 1 + order(j) in the place left − 1 + j.
  subroutine permute_columns(f, a, e, z, left, count, order)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), z(f%z_rows, *) !< the pencil, and Z
    integer, intent(in) :: left, count !< the first column, and how many there are
    integer, intent(inout) :: order(count) !< the permutation; restored on exit

    if (f%m > 0) call dlapmt(.true., f%m, count, a(1, left), f%m, order)
    if (f%m > 0) call dlapmt(.true., f%m, count, e(1, left), f%m, order)
    if (f%z_rows > 0) call dlapmt(.true., f%z_rows, count, z(1, left), f%z_rows, order)
  end subroutine permute_columns

  !> The pivoted QR factorization of the block, applied to all but the block.
  subroutine reduce_rows(f, a, e, q, z, part, rule, x, rank)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    type(matrix_block), intent(in) :: part !< the block of e
    type(rank_rule), intent(in) :: rule !< how to decide
    real(dp), intent(inout) :: x(height(part), *) !< the block, then R in its upper triangle
    integer, intent(out) :: rank !< the rank of the block

    real(dp) :: tau(width(part))
    integer :: order(width(part)), rows

    rows = height(part)
    call rank_revealing_qr(rule, rows, width(part), x, rows, order, tau, rank)
    if (rank == 0) return
    call permute_columns(f, a, e, z, part%left, width(part), order)
    if (any(abs(a(part%top:part%bottom, 1:f%n)) > zero)) call reflect_rows(rows, f%n, rank, x, rows, tau, a(part%top, 1), f%m)
    call reflect_rows(rows, part%left - 1, rank, x, rows, tau, e(part%top, 1), f%m)
    if (part%right < f%n) call reflect_rows(rows, f%n - part%right, rank, x, rows, tau, e(part%top, part%right + 1), f%m)
    if (f%q_rows > 0) call reflect_columns(f%q_rows, rows, rank, x, rows, tau, q(1, part%top), f%q_rows)
  end subroutine reduce_rows

  !> The RZ factorization [T X] = [T' 0]·Y, applied to all but the block.
  subroutine reduce_columns(f, a, e, z, part, x, rank)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), z(f%z_rows, *) !< the pencil, and Z
    type(matrix_block), intent(in) :: part !< the block of e
    real(dp), intent(inout) :: x(height(part), *) !< [T X], then T' in its upper triangle
    integer, intent(in) :: rank !< the order of T

    real(dp), allocatable :: work(:)
    real(dp) :: tau(rank)
    integer :: info

    ! With the least workspace LAPACK takes the reflectors one by one, which is faster while they are short.
    allocate (work(merge(max(f%m, f%z_rows), 64*(max(f%m, f%z_rows) + 65), width(part) - rank < 24)))
    call dtzrzf(rank, width(part), x, height(part), tau, work, size(work), info)
    call apply(f%m, a(1, part%left), f%m)
    call apply(part%top - 1, e(1, part%left), f%m)
    if (part%bottom < f%m) call apply(f%m - part%bottom, e(part%bottom + 1, part%left), f%m)
    if (f%z_rows > 0) call apply(f%z_rows, z(1, part%left), f%z_rows)
  contains
    subroutine apply(rows, y, ldy)
      integer, intent(in) :: rows, ldy !< the rows of y, and its leading dimension
      real(dp), intent(inout) :: y(ldy, *) !< y ← y·Yᵀ

      call dormrz('R', 'T', rows, width(part), rank, width(part) - rank, x, height(part), tau, y, ldy, work, size(work), info)
    end subroutine apply
  end subroutine reduce_columns

  !> The singular value decomposition of the block, applied to the whole pencil.
  subroutine reduce_by_svd(f, a, e, q, z, part, rule, x, rank)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    type(matrix_block), intent(in) :: part !< the block of e
    type(rank_rule), intent(in) :: rule !< how to decide
    real(dp), intent(inout) :: x(height(part), width(part)) !< the block, then its singular values on the diagonal
    integer, intent(out) :: rank !< the rank of the block

    real(dp), allocatable :: u(:, :), vt(:, :)
    real(dp) :: values(width(part))
    integer :: rows, columns, j

    rows = height(part)
    columns = width(part)
    allocate (u(rows, rows), vt(columns, columns))
    call rank_revealing_svd(rule, .true., rows, columns, x, u, values, vt, rank)
    x = zero
    do j = 1, rank
      x(j, j) = values(j)
    end do
    call multiply_left(rows, f%n, u, a(part%top, 1), f%m)
    call multiply_left(rows, f%n, u, e(part%top, 1), f%m)
    call multiply_right('T', f%m, columns, vt, a(1, part%left))
    call multiply_right('T', f%m, columns, vt, e(1, part%left))
    if (f%q_rows > 0) call multiply_right('N', f%q_rows, rows, u, q(1, part%top))
    if (f%z_rows > 0) call multiply_right('T', f%z_rows, columns, vt, z(1, part%left))
  end subroutine reduce_by_svd

  subroutine multiply_left(m, n, u, x, ldx)
    integer, intent(in) :: m, n, ldx !< the size of x, and its leading dimension
    real(dp), intent(in) :: u(m, m) !< the factor
    real(dp), intent(inout) :: x(ldx, *) !< x ← uᵀ·x

    real(dp), allocatable :: copy(:, :)

    allocate (copy(m, n))
    copy(:, :) = x(1:m, 1:n)
    call dgemm('T', 'N', m, n, m, one, u, m, copy, m, zero, x, ldx)
  end subroutine multiply_left

  subroutine multiply_right(trans, m, n, u, x)
    character, intent(in) :: trans !< 'T' to multiply by the transpose
    integer, intent(in) :: m, n !< the size of x
    real(dp), intent(in) :: u(n, n) !< the factor
    real(dp), intent(inout) :: x(m, n) !< x ← x·u

    real(dp), allocatable :: copy(:, :)

    allocate (copy(m, n))
    copy(:, :) = x
    call dgemm('N', trans, m, n, n, one, copy, m, u, n, zero, x, m)
  end subroutine multiply_right

end module svd_like_form
