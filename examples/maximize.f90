! Calling ttc_maximize() through iso_c_binding. Indices start at 0, as in C.
module bowl
  use iso_c_binding
  implicit none

  interface
    integer(c_int) function ttc_problem_create(dims, sizes, f, user, problem) bind(c)
      import
      integer(c_size_t), value :: dims
      integer(c_int32_t), intent(in) :: sizes(*)
      type(c_funptr), value :: f
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: problem
    end function
    integer(c_int) function ttc_maximize(problem, options, found) bind(c)
      import
      type(c_ptr), value :: problem, options
      type(c_ptr), intent(out) :: found
    end function
    type(c_ptr) function ttc_result_index(found) bind(c)
      import
      type(c_ptr), value :: found
    end function
    subroutine ttc_result_destroy(found) bind(c)
      import
      type(c_ptr), value :: found
    end subroutine
    subroutine ttc_problem_destroy(problem) bind(c)
      import
      type(c_ptr), value :: problem
    end subroutine
  end interface

contains

  real(c_double) function objective(x, dims, user) bind(c)
    integer(c_size_t), value :: dims
    integer(c_int32_t), intent(in) :: x(dims)
    type(c_ptr), value :: user
    objective = -sum((x - [2, 7, 1, 8])**2)
  end function
end module

program example
  use bowl
  implicit none
  type(c_ptr) :: problem, found
  integer(c_int32_t), pointer :: best(:)

  if (ttc_problem_create(4_c_size_t, [20, 20, 20, 20], c_funloc(objective), c_null_ptr, problem) /= 0) error stop
  if (ttc_maximize(problem, c_null_ptr, found) /= 0) error stop
  call c_f_pointer(ttc_result_index(found), best, [4])
  print '(a, 4i2)', 'best at', best
  call ttc_result_destroy(found)
  call ttc_problem_destroy(problem)
end program
