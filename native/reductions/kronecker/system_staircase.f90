!> The finite zeros and the Kronecker structure of a system pencil [B A − λE; D C], by the reductions of Emami-Naeini
!> and Van Dooren (1982) and of Misra, Van Dooren and Varga (1994). Only the part that remains is updated.
module system_staircase
  use numeric_constants, only: dp, zero, one
  use lapack, only: dcopy, dnrm2
  use pencil_frames, only: pencil_frame, matrix_block, frame_of, block_of, height, width, frobenius_norm, pertranspose
  use pencil_rotations, only: rotate_to_right
  use pencil_staircase, only: compress_descriptor, lift_pivot_rows
  use rank_decisions, only: numerical_rank, tolerance_between
  use rank_revealing, only: rank_rule
  use staircase_indices, only: infinite_orders, kronecker_indices
  use staircase_steps, only: start_backlog, finish_backlog, compress_rows, compress_stair, log_volume
  implicit none
  private
  public :: system_structure, compound_pencil, reduce_system

  type :: system_structure
    integer :: finite !< the number of finite zeros
    integer :: rank !< the normal rank of the pencil
    integer :: right, left, infinite !< the numbers of right indices, left indices and infinite blocks
  end type system_structure

contains

  !> [B A; D C].
  pure subroutine compound_pencil(l, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, compound)
    integer, intent(in) :: l, n, m, p !< the rows and columns of A, and the numbers of inputs and outputs
    integer, intent(in) :: lda, ldb, ldc, ldd !< the leading dimensions
    real(dp), intent(in) :: a(lda, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the system
    real(dp), intent(out) :: compound(l + p, m + n) !< the result

    compound(1:l, 1:m) = b(1:l, 1:m)
    compound(1:l, m + 1:) = a(1:l, 1:n)
    compound(l + 1:, 1:m) = d(1:p, 1:m)
    compound(l + 1:, m + 1:) = c(1:p, 1:n)
  end subroutine compound_pencil

  !> Finds the structure of the system pencil, and a regular pencil Af − λEf that has its finite zeros.
  subroutine reduce_system(standard, left_first, l, n, m, p, compound, e, lde, a_rule, e_rule, found, kr, kl, infinite, &
                           af, ldaf, ef, ldef, volume, known_rank)
    logical, intent(in) :: standard !< E = I, and e is not referenced
    logical, intent(in) :: left_first !< split off the left structure before the right one
    integer, intent(in) :: l, n, m, p !< the rows and columns of A, and the numbers of inputs and outputs
    integer, intent(in) :: lde, ldaf, ldef !< the leading dimensions; ldaf = 0 if only the rank is wanted
    real(dp), intent(inout) :: compound(l + p, m + n) !< [B A; D C]; destroyed
    real(dp), intent(in) :: e(lde, *) !< E
    type(rank_rule), intent(in) :: a_rule, e_rule !< how to decide on the blocks of the compound matrix, and on E
    type(system_structure), intent(out) :: found !< the counts
    integer, intent(out) :: kr(*), kl(*), infinite(*) !< the indices and the orders of the infinite blocks, ascending
    real(dp), intent(inout) :: af(ldaf, *), ef(ldef, *) !< the regular pencil, with Ef upper triangular
    real(dp), intent(inout), optional :: volume !< i times the `log_volume` of stair i is added
    integer, intent(in), optional :: known_rank !< a bound on the normal rank; pivots beyond it are errors, and are dropped

    type(pencil_frame) :: f
    type(matrix_block) :: window
    real(dp), allocatable :: descriptor(:, :)
    real(dp) :: none(1)
    integer :: mu(l + p + n + m + 1), nu(l + p + n + m + 1), stairs, order, pivots, most_pivots, lifted, pass
    logical :: flipped

    f = frame_of(l + p, m + n, 0, 0, standard)
    window = block_of(1, f%m, 1, f%n)
    allocate (descriptor(f%m, f%n))
    order = n
    if (.not. standard) then
      descriptor(:, 1:m) = zero
      descriptor(1:l, m + 1:) = e(1:l, 1:n)
      descriptor(l + 1:, m + 1:) = zero
      call compress_descriptor(f, compound, descriptor, none, none, block_of(1, l, m + 1, m + n), e_rule, order)
    end if
    found%rank = order
    most_pivots = l + p
    if (present(known_rank)) most_pivots = max(0, known_rank - order)
    found%right = 0
    found%left = 0
    pivots = 0
    flipped = .false.
    do pass = 1, merge(2, 1, ldaf > 0)
      if (pass == 2 .and. height(window) == width(window)) exit
      if (pass == 2 .or. left_first) call flip_window(compound, descriptor)
      call deflate_inputs(f, compound, descriptor, window, order, pivots, most_pivots, a_rule, lifted, stairs, mu, nu, volume)
      found%rank = found%rank + lifted
      if (pass == 1) call infinite_orders(stairs, mu, nu, found%infinite, infinite)
      if (flipped) then
        call kronecker_indices(stairs, mu, nu, found%left, kl)
      else
        call kronecker_indices(stairs, mu, nu, found%right, kr)
      end if
    end do
    found%rank = found%rank + pivots
    found%finite = order
    if (ldaf > 0 .and. order > 0) call extract_regular_part(compound, descriptor)
  contains
    !> Keeps only the window, and pertransposes it.
    subroutine flip_window(x, y)
      real(dp), intent(inout) :: x(*), y(*) !< the system pencil

      real(dp), allocatable :: copy(:)
      integer :: start, entries

      start = window%top + (window%left - 1)*f%m
      entries = height(window)*width(window)
      if (entries > 0) then
        allocate (copy(entries))
        call pertranspose(height(window), width(window), x(start), f%m, copy, width(window))
        x(1:entries) = copy
        if (.not. standard) call pertranspose(height(window), width(window), y(start), f%m, copy, width(window))
        if (.not. standard) y(1:entries) = copy
      end if
      f = frame_of(width(window), height(window), 0, 0, standard)
      window = block_of(1, f%m, 1, f%n)
      flipped = .not. flipped
    end subroutine flip_window

    !> D is square and invertible now, so that rotating B to zero leaves the finite zeros.
    subroutine extract_regular_part(pencil_a, pencil_e)
      real(dp), intent(inout) :: pencil_a(f%m, f%n), pencil_e(f%m, f%n) !< the system pencil

      integer :: j, top, left

      left = window%left + pivots
      if (standard) then
        pencil_e(window%top:, left:) = zero
        do j = 0, order - 1
          pencil_e(window%top + j, left + j) = one
        end do
        f%standard = .false.
      end if
      call lift_pivot_rows(f, pencil_a, pencil_e, none, block_of(window%top, f%m, window%left, left - 1), window%left)
      top = window%top + pivots
      if (.not. flipped) then
        af(1:order, 1:order) = pencil_a(top:, left:)
        ef(1:order, 1:order) = pencil_e(top:, left:)
      else
        call pertranspose(order, order, pencil_a(top, left), f%m, af, ldaf)
        call pertranspose(order, order, pencil_e(top, left), f%m, ef, ldef)
      end if
    end subroutine extract_regular_part
  end subroutine reduce_system

  !> Reduces a system to one with the same finite zeros and left indices, and with D = [R; 0] of full column rank.
  !> Inputs that D does not see are dropped, and the states that they drive become inputs in their place.
  subroutine deflate_inputs(f, a, e, window, order, pivots, most_pivots, rule, lifted, stairs, mu, nu, volume)
    type(pencil_frame), intent(inout) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *) !< the system pencil
    type(matrix_block), intent(inout) :: window !< the system, in which E is [0 T; 0 0]
    integer, intent(inout) :: order !< the order of T
    integer, intent(inout) :: pivots !< 0, or the number of outputs if D is known to have full row rank; then the order of R
    integer, intent(in) :: most_pivots !< a bound on that order
    type(rank_rule), intent(in) :: rule !< how to decide
    integer, intent(out) :: lifted !< the pivots that have left the system, with their inputs and outputs
    integer, intent(out) :: stairs, mu(*), nu(*) !< the staircase that the pencil's right and infinite structure has
    real(dp), intent(inout), optional :: volume !< i times the `log_volume` of stair i is added

    type(pencil_frame) :: inputs_frame
    real(dp), allocatable :: backlog(:)
    real(dp) :: none(1)
    integer :: last, outputs, gained, reached

    call start_backlog(f, width(window) - order - pivots, .false., backlog)
    stairs = 0
    lifted = 0
    do while (width(window) - order > pivots)
      f%top = window%top
      last = window%right - order
      outputs = window%top + order
      stairs = stairs + 1
      mu(stairs) = last - window%left + 1 - pivots
      call compress_rows(f, a, e, none, block_of(outputs + pivots, window%bottom, window%left + pivots, last), &
                         window%left + pivots, rule, gained)
      if (pivots + gained > most_pivots) then
        call drop_block(f, a, block_of(outputs + most_pivots, outputs + pivots + gained - 1, window%left + pivots, last))
        gained = most_pivots - pivots
      end if
      if (present(volume)) then
        volume = volume + stairs*log_volume(f, a, block_of(outputs + pivots, outputs + pivots + gained - 1, &
                                                           window%left + pivots, last))
      end if
      pivots = pivots + gained
      ! E is zero in the columns of the inputs.
      inputs_frame = f
      inputs_frame%standard = .true.
      call rotate_to_right(inputs_frame, a, e, none, block_of(outputs, outputs + pivots - 1, window%left, last))
      if (gained > 0 .or. stairs == 1) then
        if (repays_lifting(f, a, window, order, pivots)) then
          call finish_backlog(f, a, e, none, none, backlog)
          call remove_pivots(f, a, e, window, last, pivots)
          outputs = outputs + pivots
          lifted = pivots
          pivots = 0
        end if
      end if
      call compress_stair(f, a, e, none, none, block_of(window%top, outputs - 1, window%left, last - pivots), window%left, &
                          last + 1, rule, reached, backlog)
      if (present(volume)) then
        volume = volume + stairs*log_volume(f, a, block_of(window%top, window%top + reached - 1, window%left, last - pivots))
      end if
      nu(stairs) = gained + reached
      window%top = window%top + reached
      window%left = last - pivots + 1
      order = order - reached
    end do
    call finish_backlog(f, a, e, none, none, backlog)
  end subroutine deflate_inputs

  !> Once all outputs have pivots, each stair would only pass through them. Many are removed at once, unless a small one
  !> could shrink the later stairs towards the tolerance.
  logical function repays_lifting(f, a, window, order, pivots)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(in) :: a(f%m, *) !< the system pencil, in which D is [0 R; 0 0]
    type(matrix_block), intent(in) :: window !< the system
    integer, intent(in) :: order, pivots !< the orders of T and of R

    integer, parameter :: least_order = 100, least_pivots = 8
    real(dp), parameter :: least_share = 1.0e-3_dp
    integer :: k, first

    repays_lifting = .false.
    if (f%standard .or. order < least_order .or. pivots < least_pivots) return
    if (height(window) > order + pivots .or. width(window) == order + pivots) return
    first = window%right - order - pivots
    do k = 1, pivots
      if (abs(a(window%top + order + k - 1, first + k)) < least_share*dnrm2(order + k, a(window%top, first + k), 1)) return
    end do
    repays_lifting = .true.
  end function repays_lifting

  !> Leaves a system without outputs, with the other inputs and the same finite zeros.
  subroutine remove_pivots(f, a, e, window, last, pivots)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *), e(f%m, *) !< the system pencil, in which D is [0 R]
    type(matrix_block), intent(inout) :: window !< the system
    integer, intent(in) :: last, pivots !< the last column of R, and its order

    real(dp) :: none(1)
    integer :: j

    call lift_pivot_rows(f, a, e, none, block_of(window%top, window%bottom, last - pivots + 1, last), window%left)
    window%top = window%top + pivots
    window%left = window%left + pivots
    do j = last, window%left, -1
      call dcopy(height(window), a(window%top, j - pivots), 1, a(window%top, j), 1)
    end do
  end subroutine remove_pivots

  !> Sets a block to zero against the tolerance, and records that as the closest of calls.
  subroutine drop_block(f, a, part)
    type(pencil_frame), intent(in) :: f !< the layout
    real(dp), intent(inout) :: a(f%m, *) !< the matrix
    type(matrix_block), intent(in) :: part !< the block

    real(dp) :: norm(1)

    norm = frobenius_norm(height(part), width(part), a(part%top, part%left), f%m)
    if (numerical_rank(1, norm, tolerance_between(norm(1), norm(1))) == 0) a(part%top:part%bottom, part%left:part%right) = zero
  end subroutine drop_block

end module system_staircase
