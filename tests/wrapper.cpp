// The C++ wrapper. tests/installed.sh builds and runs it.
#include <atomic>
#include <iostream>
#include <ttcross/ttcross.hpp>

struct own_exception {
    int call;
};

static void require(bool condition, const char *what)
{
    if (!condition)
        throw std::logic_error(what);
}

static void an_exception_ends_the_run_and_comes_out(size_t threads)
{
    std::atomic<int> calls{0};
    int caught = 0;
    auto f = [&](ttcross::point x) { return ++calls == 20 ? throw own_exception{20} : x[0]; };
    try {
        ttcross::minimize({9, 9, 9, 9, 9, 9}, f, ttcross::options().threads(threads).batch_size(8));
    } catch (const own_exception &e) {
        caught = e.call;
    }
    require(caught == 20 && calls <= (threads == 1 ? 20 : 60),
            "the exception was lost, or came late");
}

static void a_library_error_is_thrown()
{
    ttc_status status = TTC_OK;
    try {
        ttcross::maximize({2, 0}, [](ttcross::point) { return 0; });
    } catch (const ttcross::error &e) {
        status = e.status();
    }
    require(status == TTC_ERROR_ARGUMENT, "a size of 0 was taken");
}

static void options_are_values()
{
    auto first = ttcross::options().max_evaluations(7), second = first;
    second = ttcross::options(first).target(-1);
    auto f = [](ttcross::point x) { return x[0]; };
    require(ttcross::maximize({99, 99}, f, first).evaluations() == 7, "the budget was lost");
    require(ttcross::maximize({99, 99}, f, second).evaluations() == 1, "the target was lost");
}

int main()
try {
    an_exception_ends_the_run_and_comes_out(1);
    an_exception_ends_the_run_and_comes_out(3);
    a_library_error_is_thrown();
    options_are_values();
    auto fitted = ttcross::interpolate({4, 4}, [](ttcross::point x) { return x[0] + x[1]; });
    require(fitted.index() == std::vector<int32_t>{3, 3}, "the best point is wrong");
    require(ttc_tt_ranks(fitted.tt())[1] == 2, "the rank is wrong");
    require(fitted.relative_error() < 1e-12, "the error is wrong");
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
