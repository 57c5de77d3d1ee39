!> One phase of the reduction to an irreducible realization (Varga 1990): a staircase finds the uncontrollable or the
!> unobservable finite eigenvalues of A − λE, and they are cut off. With A and E exchanged it finds the infinite ones.
module reduction_phases
  use numeric_constants, only: dp, zero
  use controllability_form, only: controllability_staircase
  use dual_systems, only: copy_square, copy_signals
  use lapack, only: dnrm2
  use rank_revealing, only: rank_rule
  use staircase_sensitivity, only: error_growth
  use standard_staircase, only: reduce_to_standard_staircase
  implicit none
  private
  public :: remove_hidden_part, find_weakest_rows

contains

  subroutine remove_hidden_part(standard, dual, keep_if_irreducible, n, m, p, a, lda, e, lde, b, ldb, c, ldc, signal_rule, &
                                a_rule, stairs, sizes, weakest, growth)
    logical, intent(in) :: standard !< E = I, and e is not referenced
    logical, intent(in) :: dual !< remove the unobservable part, and not the uncontrollable one
    logical, intent(in) :: keep_if_irreducible !< leave the matrices as they are if there is nothing to remove
    integer, intent(inout) :: n !< the order
    integer, intent(in) :: m, p, lda, lde, ldb, ldc !< the numbers of inputs and outputs, and the leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system; then in staircase form, E triangular
    type(rank_rule), intent(in) :: signal_rule, a_rule !< how to decide on B or C, and on the blocks of A
    integer, intent(out) :: stairs, sizes(*) !< the number of stairs, and their sizes
    real(dp), intent(out), optional :: weakest(2) !< the least norm of a row in the stair of B or C, and in those of A
    real(dp), intent(out), optional :: growth !< by how much the staircase magnifies relative errors

    real(dp), allocatable :: new_a(:, :), new_e(:, :), new_b(:, :), new_c(:, :)
    real(dp) :: none(1, 1), unused(1, 1), tau(n)
    integer :: inputs, outputs, kept, ldnc

    stairs = 0
    if (present(weakest)) weakest = huge(zero)
    if (present(growth)) growth = zero
    if (n == 0) return
    inputs = merge(p, m, dual)
    outputs = merge(m, p, dual)
    ldnc = max(1, outputs)
    allocate (new_a(n, n), new_e(n, n), new_b(n, max(1, inputs)), new_c(ldnc, n))
    call copy_square(dual, n, a, lda, new_a, n)
    call copy_signals(dual, n, m, p, b, ldb, c, ldc, new_b, n, new_c, ldnc)
    if (standard) then
      ! The room for E takes the reflectors.
      call reduce_to_standard_staircase(n, inputs, outputs, new_a, n, new_b, n, new_c, ldnc, signal_rule, a_rule, kept, stairs, &
                                        sizes, new_e, tau)
    else
      call copy_square(dual, n, e, lde, new_e, n)
      call controllability_staircase(.false., n, n, inputs, outputs, new_a, n, new_e, n, new_b, n, new_c, ldnc, 0, none, 1, &
                                     0, unused, 1, signal_rule, a_rule, kept, stairs, sizes, &
                                     tentative=keep_if_irreducible .and. .not. present(growth))
    end if
    if (present(weakest)) call find_weakest_rows(n, inputs, new_a, new_b, stairs, sizes, weakest)
    if (present(growth)) growth = error_growth(standard, kept, inputs, new_a, n, new_e, new_b, stairs, sizes)
    if (kept == n .and. keep_if_irreducible) return

    call copy_square(dual, kept, new_a, n, a, lda)
    if (.not. standard) call copy_square(dual, kept, new_e, n, e, lde)
    call copy_signals(dual, kept, inputs, outputs, new_b, n, new_c, ldnc, b, ldb, c, ldc)
    n = kept
  end subroutine remove_hidden_part

  !> Lowers `weakest` to the norms of the rows of the stairs, which are near their pivots.
  subroutine find_weakest_rows(n, m, a, b, stairs, sizes, weakest)
    integer, intent(in) :: n, m, stairs, sizes(stairs) !< the order, the number of inputs, and the staircase
    real(dp), intent(in) :: a(n, n), b(n, *) !< the pair in staircase form
    real(dp), intent(inout) :: weakest(2) !< as in `remove_hidden_part`

    integer :: k, i, top

    if (stairs == 0) return
    do i = 1, sizes(1)
      weakest(1) = min(weakest(1), dnrm2(m, b(i, 1), n))
    end do
    top = sizes(1)
    do k = 2, stairs
      do i = top + 1, top + sizes(k)
        weakest(2) = min(weakest(2), dnrm2(sizes(k - 1), a(i, top - sizes(k - 1) + 1), n))
      end do
      top = top + sizes(k)
    end do
  end subroutine find_weakest_rows

end module reduction_phases
