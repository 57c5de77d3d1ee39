!> A system in real Schur form, held as the quasi-triangular pencil
!>
!>   s − λt = [0 C 0; 0 A − λE B; 0 0 0]    of order p + n + m.
!>
!> LAPACK's operations on the middle block then carry B and C along, and no transformation has to be accumulated.
!> State k is row and column p + k.
module bordered_schur
  use numeric_constants, only: dp, zero
  use controllability_form, only: triangularize_descriptor
  use hessenberg_form, only: reduce_to_hessenberg
  use lapack, only: dgehrd, dhseqr, dlaqz0, dtgexc, dtrexc
  use pencil_frames, only: frame_of, pertranspose
  implicit none
  private
  public :: bordered_layout, order_of, reduce_trailing_states, swap_with_next, block_size, copy_subsystem

  type :: bordered_layout
    integer :: p, n, m !< the numbers of outputs, states and inputs
    integer :: ld !< the leading dimension of s and t
    logical :: standard !< E = I, and t is not referenced
  end type bordered_layout

contains

  pure integer function order_of(f)
    type(bordered_layout), intent(in) :: f !< the layout

    order_of = f%p + f%n + f%m
  end function order_of

  !> The order of the diagonal block that starts at a state.
  pure integer function block_size(f, s, state)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(in) :: s(f%ld, *) !< in Schur form
    integer, intent(in) :: state !< the block's first state

    block_size = 1
    if (state < f%n) block_size = merge(2, 1, abs(s(f%p + state + 1, f%p + state)) > zero)
  end function block_size

  !> Brings the diagonal block from state `first` on to Schur form.
  subroutine reduce_trailing_states(f, s, t, first, info)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(inout) :: s(f%ld, *), t(f%ld, *) !< the pencil
    integer, intent(in) :: first !< the block's first state
    integer, intent(out) :: info !< positive if the iteration did not converge

    real(dp), allocatable :: work(:)
    real(dp) :: re(f%ld), im(f%ld), beta(f%ld), q(1, 1), z(1, 1)
    integer :: low, high, order, j

    info = 0
    low = f%p + first
    high = f%p + f%n
    order = order_of(f)
    if (high <= low) return
    if (f%standard) then
      allocate (work(65*(order + 64)))
      call dgehrd(order, low, high, s, f%ld, beta, work, size(work), info)
      do j = low, high - 2
        s(j + 2:high, j) = zero
      end do
      call dhseqr('S', 'N', order, low, high, s, f%ld, re, im, z, 1, work, size(work), info)
      return
    end if
    call triangularize_descriptor(order - low + 1, high - low + 1, 0, s(low, low), f%ld, t(low, low), f%ld, z, 1, 0, q, 1)
    call reduce_to_hessenberg(frame_of(f%ld, order, 0, 0), s, t, q, z, low, high - low + 1)
    ! QZ takes the states above for triangular when it makes the diagonal of t positive, and would break their 2×2 blocks.
    do j = f%p + 1, low - 1
      if (t(j, j) >= zero) cycle
      s(1:j + 1, j) = -s(1:j + 1, j)
      t(1:j, j) = -t(1:j, j)
    end do
    allocate (work(order))
    call dlaqz0('S', 'N', 'N', order, low, high, s, f%ld, t, f%ld, re, im, beta, q, 1, z, 1, work, order, 0, info)
  end subroutine reduce_trailing_states

  !> Swaps the diagonal block that starts at a state with the next one.
  subroutine swap_with_next(f, s, t, state, swapped)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(inout) :: s(f%ld, *), t(f%ld, *) !< the pencil, in Schur form
    integer, intent(in) :: state !< the block's first state
    logical, intent(out) :: swapped !< false if their eigenvalues are too close for a stable swap

    call move_block(f, s, t, state + block_size(f, s, state), state, swapped)
  end subroutine swap_with_next

  subroutine move_block(f, s, t, from, to, moved)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(inout) :: s(f%ld, *), t(f%ld, *) !< the pencil, in Schur form
    integer, intent(in) :: from, to !< a state of the block, and one of the last block that it is to pass
    logical, intent(out) :: moved !< false if it got stuck on the way

    real(dp) :: work(4*f%ld + 16), q(1, 1), z(1, 1)
    integer :: first, last, info

    first = f%p + from
    last = f%p + to
    if (f%standard) then
      call dtrexc('N', order_of(f), s, f%ld, q, 1, first, last, work, info)
    else
      call dtgexc(.false., .false., order_of(f), s, f%ld, t, f%ld, q, 1, z, 1, first, last, work, size(work), info)
    end if
    moved = info == 0
  end subroutine move_block

  !> What some blocks and their rows of B would be as the last states. A block that is too close to swap with joins them.
  !>
  !> The blocks that they have passed play no further part, so this costs a fraction of moving them. It works on the dual,
  !> where only columns are long.
  subroutine copy_subsystem(f, s, t, chosen, part, part_s, part_t)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(in) :: s(f%ld, *), t(f%ld, *) !< the pencil, in Schur form
    logical, intent(in) :: chosen(f%n) !< the states of those blocks; at least one
    type(bordered_layout), intent(out) :: part !< the layout of the result, which has no outputs
    real(dp), allocatable, intent(inout) :: part_s(:, :), part_t(:, :) !< its pencil; not yet allocated

    type(bordered_layout) :: dual
    real(dp), allocatable :: dual_s(:, :), dual_t(:, :)
    integer :: top, state, width
    logical :: moved

    do top = 1, f%n - 1
      if (chosen(top)) exit
    end do
    dual = f
    dual%p = f%m
    dual%n = f%n + 1 - top
    dual%m = 0
    dual%ld = order_of(dual)
    call take_pertransposes(f, s(f%p + top, f%p + top), t(f%p + top, merge(1, f%p + top, f%standard)), dual, dual_s, dual_t)
    state = top
    do while (state <= f%n)
      width = block_size(f, s, state)
      if (.not. chosen(state)) then
        call move_block(dual, dual_s, dual_t, f%n + 1 - state, dual%n, moved)
        if (moved) dual%n = dual%n - width
      end if
      state = state + width
    end do
    part = f
    part%p = 0
    part%n = dual%n
    part%ld = order_of(part)
    call take_pertransposes(dual, dual_s, dual_t, part, part_s, part_t)
  end subroutine copy_subsystem

  !> Transposes the leading part of a pencil about its antidiagonal.
  subroutine take_pertransposes(f, s, t, g, new_s, new_t)
    type(bordered_layout), intent(in) :: f, g !< the layouts of the pencil and of the result
    real(dp), intent(in) :: s(f%ld, *), t(f%ld, *) !< the pencil
    real(dp), allocatable, intent(inout) :: new_s(:, :), new_t(:, :) !< the result; not yet allocated

    allocate (new_s(g%ld, g%ld), new_t(g%ld, merge(1, g%ld, f%standard)))
    call pertranspose(g%ld, g%ld, s, f%ld, new_s, g%ld)
    if (.not. f%standard) call pertranspose(g%ld, g%ld, t, f%ld, new_t, g%ld)
  end subroutine take_pertransposes

end module bordered_schur
