!> Which entries of a model are data, and which may be the rounding errors of an earlier reduction.
!> The notation is that of `entry_runs`.
module significant_entries
  use entry_runs, only: entry_list, add_entry, line_maxima, top, bottom, across, offset
  use numeric_constants, only: dp, zero, one, two
  use unit_scaling, only: noise_level, slack
  implicit none
  private
  public :: list_entries

contains

  !> Lists the entries that stand out from the noise in their row or their column.
  subroutine list_entries(noise, with_bridges, list, runs, values, room, kept, kept_runs, kept_values)
    real(dp), intent(in) :: noise !< the share of its row and its column up to which an entry is noise
    logical, intent(in) :: with_bridges !< also list tiny entries without which the model would fall apart
    type(entry_list), intent(in) :: list !< the sizes of the model
    integer, intent(in) :: runs(4, *) !< the places of its entries
    real(dp), intent(in) :: values(*) !< their moduli
    integer, intent(in) :: room !< how many of them are not zero
    type(entry_list), intent(out) :: kept !< the sizes of the result
    integer, intent(inout) :: kept_runs(4, room) !< its places
    real(dp), intent(inout) :: kept_values(room) !< its moduli

    real(dp), parameter :: line_noise = noise_level/64, ordinary = two**(-slack - 1)
    real(dp) :: maxima(list%last - 1)
    integer, dimension(list%last - 1) :: part, parent, links
    integer :: i, k
    logical :: takes_bridges

    maxima = zero
    call line_maxima(runs, 1, list%runs, values, maxima)
    ! Signals are normalized, unless they hold nothing but noise.
    maxima(list%l + 1:list%rows) = one
    maxima(list%rows + list%n + 1:) = one
    ! Beside lines of ordinary size, a whole line at the level of rounding errors is noise too.
    if (all(maxima < line_noise .or. maxima > ordinary)) maxima = max(maxima, ordinary)
    takes_bridges = .false.
    ! Most models hold nothing that could be noise.
    if (count(values(1:list%entries) > noise*maxval(maxima) .and. values(1:list%entries) <= huge(one)) == list%entries) then
      kept = list
      kept_runs(:, 1:list%runs) = runs(:, 1:list%runs)
      kept_values(1:list%entries) = values(1:list%entries)
      return
    end if
    call list_all()
    if (.not. with_bridges .or. kept%entries == room) return

    ! Rounding errors come in blocks, so a link between two parts that is alone in its row and its column is data.
    do k = 1, size(parent)
      parent(k) = k
    end do
    do k = 1, kept%runs
      do i = kept_runs(top, k), kept_runs(bottom, k)
        call join(parent, i, kept_runs(across, k))
      end do
    end do
    do k = 1, size(parent)
      part(k) = root(parent, k)
    end do
    call find_links()
    takes_bridges = any(links > 0)
    if (takes_bridges) call list_all()

  contains

    subroutine list_all()
      integer :: r(4)
      real(dp) :: modulus
      logical :: is_data, continues

      kept = list
      kept%entries = 0
      kept%runs = 0
      kept%untimed = 0
      do k = 1, list%runs
        r = runs(:, k)
        continues = .false.
        do i = r(top), r(bottom)
          modulus = values(r(offset) + i)
          is_data = modulus > noise*min(maxima(i), maxima(r(across)))
          if (takes_bridges .and. modulus > zero) is_data = is_data .or. (links(i) == r(across) .and. links(r(across)) == i)
          if (is_data) call add_entry(kept, kept_runs, kept_values, i, r(across), min(modulus, huge(one)), continues)
          continues = is_data
        end do
        if (k == list%untimed) kept%untimed = kept%runs
      end do
    end subroutine list_all

    !> For each line, the one line of another part with which it shares an entry: 0 if there is none, −1 if there are more.
    subroutine find_links()
      integer :: j

      links = 0
      do k = 1, list%runs
        j = runs(across, k)
        do i = runs(top, k), runs(bottom, k)
          if (part(i) == part(j) .or. .not. values(runs(offset, k) + i) > zero) cycle
          links(i) = merge(j, -1, links(i) == 0 .or. links(i) == j)
          links(j) = merge(i, -1, links(j) == 0 .or. links(j) == i)
        end do
      end do
    end subroutine find_links

  end subroutine list_entries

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

    integer :: kept, other

    kept = root(parent, first)
    other = root(parent, second)
    parent(other) = kept
  end subroutine join

end module significant_entries
