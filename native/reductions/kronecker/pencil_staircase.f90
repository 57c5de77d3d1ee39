!> The staircase form of the right and infinite structure of a pencil (Beelen and Van Dooren 1988):
!>
!>   A = [A₁₁ A₁₂ … *; 0 A₂₂ … *; …; 0 0 … Ar],   E = [0 E₁₂ … *; 0 0 … *; …; 0 0 … Er].
!>
!> Aᵢᵢ is nu(i) × mu(i) with full row rank, Eᵢ,ᵢ₊₁ has full column rank, and so has Er. E is compressed once, and its
!> triangle is kept by rotations, so that the whole reduction takes O(n³) operations however long the staircase is.
module pencil_staircase
  use numeric_constants, only: dp
  use pencil_frames, only: pencil_frame, matrix_block, block_of, width
  use pencil_rotations, only: rotate_to_right, rotate_to_upper
  use rank_revealing, only: rank_rule
  use staircase_steps, only: start_backlog, finish_backlog, compress_rows, compress_stair, log_volume
  use svd_like_form, only: permute_columns, reduce_to_svd_like
  implicit none
  private
  public :: compress_descriptor, lift_pivot_rows, right_staircase, separate_infinite, triangularize_stairs

contains

  !> Brings a block of e to the form [0 T; 0 0], with T upper triangular and invertible.
  subroutine compress_descriptor(f, a, e, q, z, part, rule, rank)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    type(matrix_block), intent(in) :: part !< the block
    type(rank_rule), intent(in) :: rule !< how to decide
    integer, intent(out) :: rank !< the order of T

    type(rank_rule) :: free_rule
    integer :: order(max(1, width(part))), j

    free_rule = rule
    free_rule%any_basis = .true.
    call reduce_to_svd_like(f, a, e, q, z, part, free_rule, rank)
    if (rank == 0 .or. rank == width(part)) return
    do j = 1, width(part)
      order(j) = 1 + mod(j - 1 + rank, width(part))
    end do
    call permute_columns(f, a, e, z, part%left, width(part), order)
  end subroutine compress_descriptor

  !> Rotates [X; R] to [R'; 0], where R is invertible and upper triangular and lies in rows in which E is zero.
  !> Beside it, E's [T; 0] becomes [*; T'], and T' is triangular again without any work on the columns.
  subroutine lift_pivot_rows(f, a, e, q, part, from)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *) !< the pencil, and Q
    type(matrix_block), intent(in) :: part !< [X; R], just to the left of T
    integer, intent(in) :: from !< the first column in which these rows of a are not zero

    call rotate_to_upper(f, a, e, q, part, from, part%right + 1)
  end subroutine lift_pivot_rows

  !> Splits the right and infinite structure off the top left of a window, in which E is [0 T; 0 0].
  subroutine right_staircase(f, a, e, q, z, window, rank, rule, stairs, mu, nu, volume)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    type(matrix_block), intent(inout) :: window !< the part to reduce; then the rest, in which E is [T; 0]
    integer, value :: rank !< the order of T
    type(rank_rule), intent(in) :: rule !< how to decide on the blocks of A
    integer, intent(out) :: stairs, mu(*), nu(*) !< the number of stairs, and their columns and rows
    real(dp), intent(inout), optional :: volume !< i times the `log_volume` of stair i is added

    real(dp), allocatable :: backlog(:)
    integer :: last, pivots, reached

    call start_backlog(f, width(window) - rank, .false., backlog)
    stairs = 0
    do while (width(window) > rank)
      last = window%right - rank
      call compress_rows(f, a, e, q, block_of(window%top + rank, window%bottom, window%left, last), window%left, rule, pivots)
      if (pivots > 0) call finish_backlog(f, a, e, q, z, backlog)
      call rotate_to_right(f, a, e, z, block_of(window%top + rank, window%top + rank + pivots - 1, window%left, last))
      call lift_pivot_rows(f, a, e, q, block_of(window%top, window%top + rank + pivots - 1, last - pivots + 1, last), window%left)
      window%top = window%top + pivots
      call compress_stair(f, a, e, q, z, block_of(window%top, window%top + rank - 1, window%left, last - pivots), window%left, &
                          last + 1, rule, reached, backlog)
      stairs = stairs + 1
      mu(stairs) = last - window%left + 1
      nu(stairs) = pivots + reached
      if (present(volume)) then
        volume = volume + stairs*log_volume(f, a, block_of(window%top - pivots, window%top + reached - 1, window%left, last))
      end if
      window%top = window%top + reached
      window%left = last + 1
      rank = rank - reached
    end do
    call finish_backlog(f, a, e, q, z, backlog)
  end subroutine right_staircase

  !> Moves the infinite structure of a staircase to its bottom right, without any rank decision. Each pass down the
  !> stairs collects the rows in which Eᵢ,ᵢ₊₁ is zero, and as many columns, into one block with E = 0 and A triangular.
  subroutine separate_infinite(f, a, e, q, z, first_row, first_column, stairs, mu, nu, blocks, sizes)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the pencil, Q and Z
    integer, intent(in) :: first_row, first_column !< where the staircase starts
    integer, intent(inout) :: stairs, mu(*), nu(*) !< the staircase; then that of the right structure alone
    integer, intent(out) :: blocks, sizes(*) !< the diagonal blocks of the infinite part, from the last to the first

    integer :: i, top, left, bottom, right, next, carried

    blocks = 0
    do while (stairs > 0)
      top = first_row
      left = first_column
      carried = 0
      do i = 1, stairs
        bottom = top + carried + nu(i) - 1
        right = left + carried + mu(i) - 1
        next = 0
        if (i < stairs) next = mu(i + 1)
        carried = carried + nu(i) - next
        if (carried > 0) then
          call rotate_to_upper(f, e, a, q, block_of(top, bottom, right + 1, right + next), 1, 1)
          call rotate_to_right(f, a, e, z, block_of(top + next, bottom, left, right))
        end if
        nu(i) = next
        mu(i) = right - left + 1 - carried
        top = top + nu(i)
        left = left + mu(i)
      end do
      if (carried == 0) exit
      blocks = blocks + 1
      sizes(blocks) = carried
      if (mu(stairs) == 0) stairs = stairs - 1
    end do
  end subroutine separate_infinite

  !> Brings each Aᵢᵢ to the form [0 R] and each Eᵢ,ᵢ₊₁ to [S; 0], with R and S upper triangular.
  subroutine triangularize_stairs(f, a, e, q, z, stairs, mu, nu)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *), q(f%q_rows, *), z(f%z_rows, *) !< the staircase starts at (1, 1)
    integer, intent(in) :: stairs, mu(*), nu(*) !< the staircase

    integer :: i, bottom, right

    bottom = sum(nu(1:stairs))
    right = sum(mu(1:stairs))
    do i = stairs, 1, -1
      if (i < stairs) then
        call rotate_to_upper(f, e, a, q, block_of(bottom - nu(i) + 1, bottom, right + 1, right + mu(i + 1)), 1, 1)
      end if
      call rotate_to_right(f, a, e, z, block_of(bottom - nu(i) + 1, bottom, right - mu(i) + 1, right))
      bottom = bottom - nu(i)
      right = right - mu(i)
    end do
  end subroutine triangularize_stairs

end module pencil_staircase
