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
  use pencil_frames, only: frame_of
  implicit none
  private
  public :: bordered_layout, order_of, reduce_trailing_states, swap_with_next, block_size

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

    real(dp) :: work(4*f%ld + 16), q(1, 1), z(1, 1)
    integer :: from, to, info

    from = f%p + state + block_size(f, s, state)
    to = f%p + state
    if (f%standard) then
      call dtrexc('N', order_of(f), s, f%ld, q, 1, from, to, work, info)
    else
      call dtgexc(.false., .false., order_of(f), s, f%ld, t, f%ld, q, 1, z, 1, from, to, work, size(work), info)
    end if
    swapped = info == 0
  end subroutine swap_with_next

end module bordered_schur
