!> Which entries of a model are data, and which may be the rounding errors of an earlier reduction.
!> The notation is that of `unit_scaling`.
module significant_entries
  use numeric_constants, only: dp, zero, one, two
  use unit_scaling, only: noise_level, slack
  implicit none
  private
  public :: list_entries

contains

  !> Lists the entries of s and then of t that stand out from the noise in their row or their column.
  subroutine list_entries(noise, with_bridges, l, n, rows, cols, s, t, room, entries, untimed, row, column, logs)
    real(dp), intent(in) :: noise !< the share of its row and its column up to which an entry is noise
    logical, intent(in) :: with_bridges !< also list tiny entries without which the model would fall apart
    integer, intent(in) :: l, n, rows, cols, room !< the sizes of t, s and the list
    real(dp), intent(in) :: s(rows, cols), t(l, n) !< the moduli
    integer, intent(out) :: entries, untimed, row(room), column(room) !< the list, as `entry_balancing` takes it
    real(dp), intent(out) :: logs(room) !< the natural logarithms of its entries

    real(dp), parameter :: line_noise = noise_level/64, ordinary = two**(-slack - 1)
    real(dp) :: in_row(rows), in_column(cols)
    integer :: part(rows + cols), parent(rows + cols), links(rows + cols), k
    logical :: takes_bridges

    call line_maxima(l, n, rows, cols, s, t, in_row, in_column)
    ! Signals are normalized, unless they hold nothing but noise.
    in_row(l + 1:) = one
    in_column(n + 1:) = one
    ! Beside lines of ordinary size, a whole line at the level of rounding errors is noise too.
    if (all(in_row < line_noise .or. in_row > ordinary) .and. all(in_column < line_noise .or. in_column > ordinary)) then
      in_row = max(in_row, ordinary)
      in_column = max(in_column, ordinary)
    end if
    takes_bridges = .false.
    call list_all()
    if (.not. with_bridges .or. entries == room) return

    ! Rounding errors come in blocks, so a link between two parts that is alone in its row and its column is data.
    do k = 1, rows + cols
      parent(k) = k
    end do
    do k = 1, entries
      call join(parent, row(k), column(k))
    end do
    do k = 1, rows + cols
      part(k) = root(parent, k)
    end do
    links = 0
    call count_links()
    takes_bridges = any(links == 1)
    if (takes_bridges) call list_all()

  contains

    subroutine list_all()
      entries = 0
      call append(rows, cols, s)
      untimed = entries
      call append(l, n, t)
    end subroutine list_all

    subroutine append(height, width, moduli)
      integer, intent(in) :: height, width !< the size of `moduli`
      real(dp), intent(in) :: moduli(height, width) !< s or t

      integer :: i, j

      do j = 1, width
        do i = 1, height
          if (.not. moduli(i, j) > zero) cycle
          if (moduli(i, j) <= noise*min(in_row(i), in_column(j))) then
            if (.not. takes_bridges) cycle
            if (part(i) == part(rows + j) .or. links(i) > 1 .or. links(rows + j) > 1) cycle
          end if
          entries = entries + 1
          row(entries) = i
          column(entries) = rows + j
          logs(entries) = log(min(moduli(i, j), huge(one)))
        end do
      end do
    end subroutine append

    !> Counts the places between two parts in each row and column where s or t has an entry.
    subroutine count_links()
      real(dp) :: moduli(rows)
      integer :: i, j

      do j = 1, cols
        moduli = s(:, j)
        if (j <= n) moduli(1:l) = max(moduli(1:l), t(:, j))
        do i = 1, rows
          if (.not. moduli(i) > zero) cycle
          if (part(i) == part(rows + j)) cycle
          links(i) = links(i) + 1
          links(rows + j) = links(rows + j) + 1
        end do
      end do
    end subroutine count_links

  end subroutine list_entries

  subroutine line_maxima(l, n, rows, cols, s, t, in_row, in_column)
    integer, intent(in) :: l, n, rows, cols !< the sizes of t and s
    real(dp), intent(in) :: s(rows, cols), t(l, n) !< the moduli
    real(dp), intent(out) :: in_row(rows), in_column(cols) !< the largest entry of s and t in each

    integer :: j

    in_row = zero
    do j = 1, cols
      in_row = max(in_row, s(:, j))
      in_column(j) = maxval(s(:, j))
      if (j > n) cycle
      in_row(1:l) = max(in_row(1:l), t(:, j))
      in_column(j) = max(in_column(j), maxval(t(:, j)))
    end do
  end subroutine line_maxima

  !> The representative of a row's or column's part, in a forest whose paths are halved on the way.
  integer function root(parent, member)
    integer, intent(inout) :: parent(:) !< the forest
    integer, intent(in) :: member !< the row or column

    root = member
    do while (parent(root) /= root)
      parent(root) = parent(parent(root))
      root = parent(root)
    end do
  end function root

  subroutine join(parent, first, second)
    integer, intent(inout) :: parent(:) !< the forest
    integer, intent(in) :: first, second !< members of the parts to join

    integer :: top, other

    top = root(parent, first)
    other = root(parent, second)
    parent(other) = top
  end subroutine join

end module significant_entries
