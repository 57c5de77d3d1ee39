!> Suggests which states agree for every input up to signed powers of two. Classes are split until the equations of each
!> agree in their fingerprints of B, and in their sums over every class (Paige and Tarjan 1987).
subroutine find_equal_states(standard, transposed, n, a, lda, e, lde, prints, weights, noise, classes, class_of, ratios)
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
  real(dp), allocatable :: values(:)
  integer, allocatable :: rows(:), columns(:)
  real(dp) :: units(n), x(n), sums(n), terms(n)
  integer :: first(n), links, links_of_a, before, round, i

  links = count(abs(a(1:n, 1:n)) > zero)
  if (.not. standard) links = links + count(abs(e(1:n, 1:n)) > zero)
  allocate (values(links), rows(links), columns(links))
  links = 0
  call add_links(a, lda)
  links_of_a = links
  if (.not. standard) call add_links(e, lde)
  call find_units()

  class_of = 1
  sums = prints
  terms = abs(prints)
  call split()
  do round = 1, most_rounds
    before = classes
    do i = 1, n
      ratios(i) = units(i)/units(first(class_of(i)))
      x(i) = ratios(i)*weights(class_of(i))
    end do
    if (classes == n) return
    call multiply(1, links_of_a)
    call split()
    if (.not. standard) call multiply(links_of_a + 1, links)
    if (.not. standard) call split()
    if (classes == before) return
  end do
  classes = n

contains

  subroutine add_links(matrix, ld)
    integer, intent(in) :: ld !< the leading dimension
    real(dp), intent(in) :: matrix(ld, *) !< A or E, whose nonzero entries are listed

    integer :: j

    do j = 1, n
      do i = 1, n
        if (.not. abs(matrix(i, j)) > zero) cycle
        links = links + 1
        values(links) = matrix(i, j)
        rows(links) = merge(j, i, transposed)
        columns(links) = merge(i, j, transposed)
      end do
    end do
  end subroutine add_links

  !> The product with x in `sums`, and in `terms` what it would be if nothing cancelled.
  subroutine multiply(from, to)
    integer, intent(in) :: from, to !< the links of the matrix

    real(dp) :: term
    integer :: k

    sums = zero
    terms = zero
    do k = from, to
      term = values(k)*x(columns(k))
      sums(rows(k)) = sums(rows(k)) + term
      terms(rows(k)) = terms(rows(k)) + abs(term)
    end do
  end subroutine multiply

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
      call multiply(1, links_of_a)
    end do
    units = merge(units, one, abs(units) > zero)
  end subroutine find_units

  !> Splits each class by `sums` in their units. The first members of the parts of a class form a list.
  subroutine split()
    real(dp) :: ratio
    integer :: head(n), next(n), j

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
