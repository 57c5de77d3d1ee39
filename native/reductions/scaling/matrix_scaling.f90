!> The prescaling of a standard model without inputs and outputs.
module matrix_scaling
  use entry_runs, only: entry_list, add_identity, add_matrix, start_list
  use numeric_constants, only: dp, zero
  use state_scaling, only: balance_states
  use unit_scaling, only: normalize_units
  implicit none
  private
  public :: prescale_matrix

contains

  subroutine prescale_matrix(n, a, lda, power)
    integer, intent(in) :: n, lda !< the order and the leading dimension
    real(dp), intent(inout) :: a(lda, *) !< the matrix, which stays as it is if it is well scaled
    integer, intent(out) :: power !< its eigenvalues have been divided by 2 to this power

    real(dp), allocatable :: values(:)
    integer, allocatable :: runs(:, :)
    type(entry_list) :: list
    integer :: x(2*n + 1), i, j
    logical :: balanced

    call start_list(list, n, n, 0, 0)
    allocate (values(n*n + n + 1), runs(4, n*n/2 + 2*n))
    call add_matrix(list, runs, values, 0, 0, n, n, a, lda, zero)
    list%in_a = list%runs
    list%in_c = list%runs
    list%untimed = list%runs
    call add_identity(list, runs, values)
    x = 0
    call normalize_units(.true., list, runs, values, x)
    call balance_states(.true., list, runs, values, x, balanced)
    power = merge(x(2*n + 1), 0, balanced)
    if (.not. balanced) return
    do j = 1, n
      do i = 1, n
        if (abs(a(i, j)) > zero) a(i, j) = scale(a(i, j), x(i) + x(n + j))
      end do
    end do
  end subroutine prescale_matrix

end module matrix_scaling
