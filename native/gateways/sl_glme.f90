!> Generalized linear matrix equations, by reduction to (generalized) real Schur form.
!>
!>   task   continuous                       discrete                  transposed
!>   1      AᵀXE + EᵀXA + C = 0              AᵀXA − EᵀXE + C = 0       Aᵀ and Eᵀ for A and E
!>   2      the same with CᵀC for C, and the triangular U of X = UᵀU   also CCᵀ, and X = UUᵀ
!>   3      AX + XB = C                      X + AXB = C
!>   4      AX − YB = C and EX − YD = F
subroutine sl_glme(task, discrete, general, transposed, reduced, m, n, a, e, b, d, c, f, x, y, info)
  use numeric_constants, only: dp, one
  use coupled_sylvester, only: solve_coupled_sylvester
  use equation_matrices, only: all_finite, symmetrize, transform_both_sides
  use lyapunov_equations, only: solve_lyapunov, solve_lyapunov_factor
  use lyapunov_factors, only: factor_unstable, solve_for_factor
  use real_schur_forms, only: schur_form
  use triangular_sylvester, only: solve_triangular_equation
  implicit none
  integer, intent(in) :: task !< as above
  logical, intent(in) :: discrete, transposed !< which form of the task
  logical, intent(in) :: general !< if not, E is the identity and is not read; false for task 3, true for task 4
  logical, intent(in) :: reduced !< whether the coefficients are in Schur form already
  integer, intent(in) :: m !< the order of A, above 0
  integer, intent(in) :: n !< task 1: m; task 2: the other dimension of C; tasks 3 and 4: the order of B, above 0
  real(dp), intent(in) :: a(m, m), e(m, *), b(n, *), d(n, *) !< the coefficients
  real(dp), intent(in) :: c(*), f(*) !< the right sides
  real(dp), intent(out) :: x(m, *), y(m, *) !< the solution; Y only for task 4
  integer, intent(out) :: info !< 1: QR or QZ failed; 2: the equation is singular; 3: not stable; 4: the solution overflows

  integer, parameter :: lyapunov = 1, factor = 2, sylvester = 3, coupled = 4
  !> The Schur form of a pencil, and its left and right transformations, are the four pages of one array.
  real(dp), allocatable :: first(:, :, :), second(:, :, :)
  real(dp) :: scale
  logical :: perturbed

  info = 0
  perturbed = .false.
  allocate (first(m, m, 4), second(n, merge(n, 0, task >= sylvester), 4))
  call reduce(m, a, e, first)
  if (info == 0 .and. task >= sylvester) call reduce(n, b, d, second)
  if (info /= 0) return
  select case (task)
  case (lyapunov)
    call solve_symmetric()
  case (factor)
    call solve_factored()
  case default
    call solve_rectangular()
  end select
  if (info /= 0) return
  if (scale < one .or. .not. all_finite(m*merge(m, n, task == factor), x)) info = 4
  if (perturbed) info = 2

contains

  subroutine reduce(order, s, t, form)
    integer, intent(in) :: order !< of the pencil
    real(dp), intent(in) :: s(order, order), t(order, *) !< the pencil
    real(dp), intent(inout) :: form(order, order, 4) !< its Schur form, on exit

    real(dp) :: alphar(order), alphai(order), beta(order)

    form(:, :, 1) = s
    if (general) form(:, :, 2) = t(:, 1:order)
    if (reduced) return
    call schur_form(general, order, form(1, 1, 1), form(1, 1, 2), form(1, 1, 3), form(1, 1, 4), alphar, alphai, beta, info)
    if (info /= 0) info = 1
  end subroutine reduce

  subroutine copy(rows, cols, sign, source, target, ld)
    integer, intent(in) :: rows, cols, ld !< the size, and the leading dimension of the target
    real(dp), intent(in) :: sign, source(rows, cols) !< the source and its factor
    real(dp), intent(inout) :: target(ld, *) !< the copy

    target(1:rows, 1:cols) = sign*source
  end subroutine copy

  subroutine solve_symmetric()
    call copy(m, m, -one, c, x, m)
    call symmetrize(m, x, m)
    if (reduced) then
      call solve_triangular_equation(discrete, general, .not. transposed, .not. transposed, .true., m, m, a, m, e, m, &
                                     a, m, e, m, x, m, scale, perturbed)
    else
      call solve_lyapunov(discrete, general, transposed, m, first(1, 1, 1), m, first(1, 1, 2), m, first(1, 1, 3), m, &
                          first(1, 1, 4), m, x, m, scale, perturbed)
    end if
  end subroutine solve_symmetric

  subroutine solve_factored()
    real(dp), allocatable :: room(:, :)
    integer :: rows, cols, status

    rows = merge(m, n, transposed)
    cols = merge(n, m, transposed)
    if (reduced) then
      call solve_for_factor(discrete, general, transposed, m, n, a, m, e, m, c, max(1, rows), x, m, scale, status)
    else
      allocate (room(max(m, rows), max(m, cols)))
      call copy(rows, cols, one, c, room, max(m, rows))
      call solve_lyapunov_factor(discrete, general, transposed, m, n, first(1, 1, 1), m, first(1, 1, 2), m, first(1, 1, 3), m, &
                                 first(1, 1, 4), m, room, max(m, rows), scale, status)
      if (status /= factor_unstable) x(:, 1:m) = room(1:m, 1:m)
    end if
    if (status == factor_unstable) info = 3
  end subroutine solve_factored

  subroutine solve_rectangular()
    ! X + AXB = C is the Stein equation A·X·(−B) − X = −C.
    call copy(m, n, merge(-one, one, discrete), c, x, m)
    if (discrete) second(:, :, 1) = -second(:, :, 1)
    call transform(.false., 3, 4, x)
    if (task == coupled) then
      call copy(m, n, one, f, y, m)
      call transform(.false., 3, 4, y)
      call solve_coupled_sylvester(m, n, first(1, 1, 1), m, second(1, 1, 1), n, x, m, first(1, 1, 2), m, second(1, 1, 2), n, &
                                   y, m, scale, perturbed)
      call transform(.true., 3, 3, y)
    else
      call solve_triangular_equation(discrete, .false., .false., .true., .false., m, n, first(1, 1, 1), m, a, m, &
                                     second(1, 1, 1), n, b, n, x, m, scale, perturbed)
    end if
    call transform(.true., 4, 4, x)
  end subroutine solve_rectangular

  subroutine transform(back, left, right, matrix)
    logical, intent(in) :: back !< as for `transform_both_sides`
    integer, intent(in) :: left, right !< the pages of the first and the second pencil
    real(dp), intent(inout) :: matrix(m, n) !< transformed

    if (.not. reduced) call transform_both_sides(back, m, n, first(1, 1, left), m, second(1, 1, right), n, matrix, m)
  end subroutine transform

end subroutine sl_glme
