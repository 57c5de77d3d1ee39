!> The moduli of a model's entries that are not zero, kept as runs down the columns. A pass over a sparse model then costs
!> as little as it has entries, and one over a full model runs on whole columns.
!>
!> The model is s = |[A B; C D]| and t = |E|, with l equations and n states. Its lines are numbered in one sequence: the rows
!> of s, the columns of s, and time, which scales t. The exponents of two are kept in one vector x, with one for each line.
module entry_runs
  use lapack, only: idamax
  use numeric_constants, only: dp, zero, one
  implicit none
  private
  public :: entry_list, start_list, add_entry, add_matrix, add_identity, entries_before, line_maxima, scale_entries
  public :: add_neighbours, add_weighted

  !> The four numbers of a run: it covers rows `top` to `bottom` of the line `across`, and has row i at the index `offset` + i.
  integer, parameter, public :: top = 1, bottom = 2, across = 3, offset = 4

  !> The runs come in the order A, B, C, D, E.
  type :: entry_list
    integer :: l, n, rows, cols !< the sizes of t and s
    integer :: last !< the number of lines
    integer :: in_a, in_c, untimed, runs !< the last run of A, of C, of D, and of E
    integer :: entries !< the number of values
  end type entry_list

  logical, parameter, public :: to_rows = .true., to_columns = .false.

  interface
    !> Adds to each row its values, weighted by their columns, or the other way round (native/lapack/run-products.c).
    subroutine add_weighted(target, runs, first, final, values, weight, sums)
      import :: dp
      logical, intent(in) :: target !< `to_rows` or `to_columns`
      integer, intent(in) :: runs(4, *) !< the places
      integer, intent(in) :: first, final !< the runs that count
      real(dp), intent(in) :: values(*), weight(0:*) !< for each entry, and for each line
      real(dp), intent(inout) :: sums(0:*) !< for each line
    end subroutine add_weighted
  end interface

contains

  pure subroutine start_list(list, l, n, m, p)
    type(entry_list), intent(out) :: list !< without entries
    integer, intent(in) :: l, n, m, p !< the rows and columns of A, and the numbers of inputs and outputs

    list%l = l
    list%n = n
    list%rows = l + p
    list%cols = n + m
    list%last = l + p + n + m + 1
    list%runs = 0
    list%entries = 0
  end subroutine start_list

  !> Appends E = I.
  pure subroutine add_identity(list, runs, values)
    type(entry_list), intent(inout) :: list !< the sizes
    integer, intent(inout) :: runs(4, *) !< the places
    real(dp), intent(inout) :: values(*) !< the moduli

    integer :: j

    do j = 1, list%n
      call add_entry(list, runs, values, j, list%rows + j, one, .false.)
    end do
  end subroutine add_identity

  !> Appends one entry.
  pure subroutine add_entry(list, runs, values, row, column, value, continues)
    type(entry_list), intent(inout) :: list !< the sizes
    integer, intent(inout) :: runs(4, *) !< the places
    real(dp), intent(inout) :: values(*) !< the moduli
    integer, intent(in) :: row, column !< the lines of the entry
    real(dp), intent(in) :: value !< its modulus
    logical, intent(in) :: continues !< it lies just below the last one

    list%entries = list%entries + 1
    values(list%entries) = value
    if (.not. continues) then
      list%runs = list%runs + 1
      runs(top, list%runs) = row
      runs(across, list%runs) = column
      runs(offset, list%runs) = list%entries - row
    end if
    runs(bottom, list%runs) = row
  end subroutine add_entry

  !> Appends the entries of a matrix.
  pure subroutine add_matrix(list, runs, values, above, before, height, width, given, ld, ignored)
    type(entry_list), intent(inout) :: list !< the sizes
    integer, intent(inout) :: runs(4, *) !< the places
    real(dp), intent(inout) :: values(*) !< the moduli
    integer, intent(in) :: above, before !< the rows and columns of s that precede the matrix
    integer, intent(in) :: height, width, ld !< its size and its leading dimension
    real(dp), intent(in) :: given(ld, *) !< the matrix
    real(dp), value :: ignored !< entries up to this modulus are left out

    integer :: i, j, start

    do j = 1, width
      i = 0
      do while (i < height)
        i = i + 1
        if (.not. abs(given(i, j)) > ignored) cycle
        start = i
        do while (i < height)
          if (.not. abs(given(i + 1, j)) > ignored) exit
          i = i + 1
        end do
        call add_entry(list, runs, values, above + start, list%rows + before + j, zero, .false.)
        values(list%entries:list%entries + i - start) = abs(given(start:i, j))
        runs(bottom, list%runs) = above + i
        list%entries = list%entries + i - start
      end do
    end do
  end subroutine add_matrix

  !> The number of values in the runs up to the given one.
  pure integer function entries_before(runs, final)
    integer, intent(in) :: runs(4, *) !< the places
    integer, intent(in) :: final !< the last run that counts

    entries_before = 0
    if (final > 0) entries_before = runs(offset, final) + runs(bottom, final)
  end function entries_before

  !> Raises the maximum of each line to the largest value that it has in some of the runs.
  subroutine line_maxima(runs, first, final, values, maxima)
    integer, intent(in) :: runs(4, *) !< the places
    integer, intent(in) :: first, final !< the runs that count
    real(dp), intent(in) :: values(*) !< the moduli
    real(dp), intent(inout) :: maxima(*) !< for each line

    integer :: r(4)
    integer :: k, largest

    do k = first, final
      r = runs(:, k)
      maxima(r(top):r(bottom)) = max(maxima(r(top):r(bottom)), values(r(offset) + r(top):r(offset) + r(bottom)))
      largest = r(offset) + r(top)
      if (r(bottom) > r(top)) largest = largest - 1 + idamax(r(bottom) - r(top) + 1, values(largest), 1)
      maxima(r(across)) = max(maxima(r(across)), values(largest))
    end do
  end subroutine line_maxima

  !> Multiplies each value by the factors of its lines.
  pure subroutine scale_entries(list, runs, factor, values)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: factor(list%last) !< for each line
    real(dp), intent(inout) :: values(*) !< the moduli

    integer :: r(4)
    real(dp) :: time, along
    integer :: i, k

    do k = 1, list%runs
      r = runs(:, k)
      time = merge(factor(list%last), one, k > list%untimed)
      along = factor(r(across))
      do i = r(top), r(bottom)
        values(r(offset) + i) = ((values(r(offset) + i)*time)*factor(i))*along
      end do
    end do
  end subroutine scale_entries

  !> Adds to each line the x of the lines that cross it in an entry. With running sums, a run costs the same at any length.
  pure subroutine add_neighbours(runs, first, final, last, x, sums)
    integer, intent(in) :: runs(4, *) !< the places
    integer, intent(in) :: first, final, last !< the runs that count, and the number of lines
    real(dp), intent(in) :: x(0:last) !< for each line
    real(dp), intent(inout) :: sums(0:last) !< likewise

    real(dp) :: before(0:last), steps(0:last), running
    integer :: k, lowest

    lowest = -1
    do k = first, final
      lowest = max(lowest, runs(bottom, k))
    end do
    running = zero
    do k = 0, lowest + 1
      before(k) = running
      running = running + x(k)
      steps(k) = zero
    end do
    do k = first, final
      sums(runs(across, k)) = sums(runs(across, k)) + (before(runs(bottom, k) + 1) - before(runs(top, k)))
      steps(runs(top, k)) = steps(runs(top, k)) + x(runs(across, k))
      steps(runs(bottom, k) + 1) = steps(runs(bottom, k) + 1) - x(runs(across, k))
    end do
    running = zero
    do k = 0, lowest
      running = running + steps(k)
      sums(k) = sums(k) + running
    end do
  end subroutine add_neighbours

end module entry_runs
