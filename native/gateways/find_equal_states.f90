!> Suggests which states agree for every input up to signed powers of two. Classes are split until the equations of each
!> agree in their fingerprints of B, and in their sums over every class (Paige and Tarjan 1987).
subroutine find_equal_states(standard, transposed, n, a, lda, e, lde, prints, weights, noise, classes, class_of, ratios)
  use nonzero_runs, only: find_runs, multiply
  use numeric_constants, only: dp, zero, one
  implicit none
  logical, intent(in) :: standard !< E = I, and e is not referenced
  logical, intent(in) :: transposed !< the pencil stands for its transpose
  integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
  real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil
  real(dp), intent(in) :: prints(n) !< a fingerprint of each row of B
  real(dp), intent(in) :: weights(n) !< numbers with no simple relation between them
  real(dp), intent(in) :: noise !< the share of its terms by which a sum may be off
  integer, intent(out) :: classes !< their number; n if there is nothing to merge
  integer, intent(out) :: class_of(n) !< numbered from 1 in the order of their first members
  real(dp), intent(out) :: ratios(n) !< each state over the first of its class

  ! A subsystem of order k is told from its neighbours in at most k rounds; longer chains are left to the staircase.
  integer, parameter :: most_rounds = 64
  integer, allocatable :: runs_of_a(:, :), runs_of_e(:, :)
  real(dp) :: units(n), x(n), sums(n), terms(n)
  integer :: first(n), before, round, i

  allocate (runs_of_a(3, n*((n + 1)/2) + 1), runs_of_e(3, merge(0, n*((n + 1)/2), standard) + 1))
  call find_runs(n, a, lda, runs_of_a)
  if (.not. standard) call find_runs(n, e, lde, runs_of_e)
  call find_units()

  class_of = 1
  sums = prints
  terms = abs(prints)
  call split(n, units, sums, terms, noise, classes, class_of, first)
  do round = 1, most_rounds
    before = classes
    do i = 1, n
      ratios(i) = units(i)/units(first(class_of(i)))
      x(i) = ratios(i)*weights(class_of(i))
    end do
    if (classes == n) return
    call multiply(transposed, n, a, lda, runs_of_a, x, sums, terms)
    call split(n, units, sums, terms, noise, classes, class_of, first)
    if (.not. standard) call multiply(transposed, n, e, lde, runs_of_e, x, sums, terms)
    if (.not. standard) call split(n, units, sums, terms, noise, classes, class_of, first)
    if (classes == before) return
  end do
  classes = n

contains

  !> For each state, the size and sign of what first reaches it from the inputs. Copies of a state are equal in these units.
  subroutine find_units()
    ! Units stay in this range, so that their ratios neither overflow nor vanish. They jump where round numbers do not lie.
    real(dp), parameter :: largest = 1.0e75_dp, jump = 0.685_dp

    units = zero
    sums = prints
    terms = zero
    do round = 0, most_rounds
      x = zero
      do i = 1, n
        if (abs(units(i)) > zero .or. .not. (abs(sums(i)) > max(noise*terms(i), 1/largest) .and. abs(sums(i)) < largest)) cycle
        x(i) = sign(scale(one, exponent(jump*sums(i))), sums(i))
        units(i) = x(i)
      end do
      if (all(abs(x) <= zero) .or. all(abs(units) > zero)) exit
      call multiply(transposed, n, a, lda, runs_of_a, x, sums, terms)
    end do
    units = merge(units, one, abs(units) > zero)
  end subroutine find_units

  !> Splits each class by `sums` in their units. The first members of the parts of a class form a list.
  pure subroutine split(n, units, sums, terms, noise, classes, class_of, first)
    integer, intent(in) :: n !< as in the host, whose own variables the compiler would not keep in registers
    real(dp), intent(in) :: units(n), sums(n), terms(n), noise !< likewise
    integer, intent(inout) :: classes, class_of(n), first(n) !< likewise

    real(dp) :: ratio
    integer :: head(n), next(n), i, j

    head = 0
    classes = 0
    do i = 1, n
      j = head(class_of(i))
      do while (j > 0)
        ratio = units(i)/units(j)
        if (abs(sums(i) - ratio*sums(j)) <= noise*(terms(i) + abs(ratio)*terms(j))) exit
        j = next(j)
      end do
      if (j == 0) then
        next(i) = head(class_of(i))
        head(class_of(i)) = i
        classes = classes + 1
        first(classes) = i
        class_of(i) = classes
      else
        class_of(i) = class_of(j)
      end if
    end do
  end subroutine split

end subroutine find_equal_states
