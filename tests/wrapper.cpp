// The C++ wrapper. tests/installed.sh builds and runs it.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <iostream>
#include <set>
#include <thread>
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

using index_list = std::vector<int32_t>;

template <class F>
static void require_refusal(F action, const std::string &words)
{
    try {
        action();
    } catch (const ttcross::error &e) {
        require(e.status() == TTC_ERROR_ARGUMENT, "the status is wrong");
        require(std::string(e.what()).find(words) != std::string::npos, e.what());
        return;
    }
    require(false, "bad input was taken");
}

// The number in the exception that `action` throws, or 0.
template <class F>
static int thrown_by(F action)
{
    try {
        action();
    } catch (const own_exception &e) {
        return e.call;
    }
    return 0;
}

static int first_entry(ttcross::point x) { return x[0]; }

static void sizes_in_any_form_are_not_taken_for_a_space()
{
    const index_list sizes{7};
    auto move_only = [one = std::make_unique<int>(1)](ttcross::point &&x) { return *one * x[0]; };
    require(ttcross::maximize({7}, first_entry).value() == 6, "one size was misread");
    require(ttcross::maximize({{7, 2}}, first_entry).value() == 6, "nested braces were misread");
    require(ttcross::maximize({sizes}, &first_entry).value() == 6, "a vector was misread");
    require(ttcross::maximize<int (&)(ttcross::point)>(sizes, first_entry).value() == 6,
            "a named type was misread");
    require(ttcross::maximize(sizes, std::move(move_only)).value() == 6, "a callable was lost");
}

// Variables 0 to 2 are a permutation that does not begin with 2, which 4 of the 6 do. At most one
// of the bits 3 and 4 is set, and variable 5 has its 4 values only if bit 4 is: 1 + 1 + 4 ways.
static void every_part_of_a_space_is_kept()
{
    auto where = ttcross::space{3, 3, 3, 2, 2, 4}
                     .add_permutation(0, 3)
                     .add_linear({0, 0, 0, 1, 1, 0}, -INFINITY, 1)
                     .add_condition(5, 4, 1)
                     .unordered(5)
                     .feasible([two = std::make_unique<int>(2)](auto x) { return x[0] != *two; });
    std::multiset<index_list> seen;
    auto f = [&](ttcross::point x) {
        seen.emplace(x.begin(), x.end());
        return 10 * x[0] + x[1] + 2 * x[3] + x[5];
    };
    auto best = ttcross::maximize(where, f);
    require(seen.size() == 4 * 6, "the number of points is wrong");
    require(best.index() == index_list{1, 2, 0, 0, 1, 3}, "the best point is wrong");
    require(ttcross::minimize(where, f).value() == 1, "the least value is wrong");
}

static void a_bad_space_is_refused()
{
    require_refusal([] { ttcross::space{2, 2}.add_linear({1}, 0, 1); }, "1 coefficients for 2");
    require_refusal(
        [] {
            ttcross::maximize(ttcross::space{2, 2}.unordered(2), first_entry);
        },
        "variable");
}

static void an_exception_of_a_predicate_ends_the_run_and_comes_out(const ttcross::options &o)
{
    int checks = 0;
    std::atomic<int> calls{0};
    auto where = ttcross::space{9, 9, 9, 9, 9, 9}.feasible(
        [&](ttcross::point) { return calls >= 20 ? throw own_exception{++checks} : true; });
    auto f = [&](ttcross::point x) { return ++calls, x[0]; };
    require(thrown_by([&] { ttcross::maximize(where, f, o); }) == 1, "the exception was lost");
    require(calls < 100, "the run went on");
}

static void a_known_result_may_be_the_best()
{
    auto o = ttcross::options().add_result({5, 5}, 1000).max_evaluations(9);
    auto best = ttcross::maximize({99, 99}, first_entry, o);
    require(best.value() == 1000 && best.index() == index_list{5, 5}, "the known result was lost");
}

static void a_noisy_run_repeats_points()
{
    int calls = 0;
    auto f = [&](ttcross::point x) { return x[0] + 0.1 * std::sin(++calls); };
    auto best = ttcross::maximize({3}, f, ttcross::options().noisy().max_evaluations(30));
    require(calls > 3 && best.index() == index_list{2}, "noise was not allowed for");
}

// The first call lasts until 30 others have begun, which a batch of one would never allow.
static void asynchronous_workers_do_not_wait_for_each_other()
{
    std::atomic<int> calls{0};
    auto f = [&](ttcross::point) {
        if (++calls > 1)
            return 0;
        for (int naps = 0; calls <= 30 && naps < 20000; naps++)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        throw own_exception{calls};
    };
    auto o = ttcross::options().threads(2).asynchronous();
    require(thrown_by([&] { ttcross::maximize({99, 99}, f, o); }) > 30, "a worker waited");
}

static void ask_and_tell_follows_minimize()
{
    const ttcross::space where{9, 9, 9, 9};
    const auto o = ttcross::options().max_evaluations(60).seed(3);
    std::vector<index_list> seen;
    auto f = [&](ttcross::point x) {
        seen.emplace_back(x.begin(), x.end());
        return std::abs(x[0] - x[1]) + x[2] * x[3];
    };
    auto whole = ttcross::minimize(where, f, o);
    const auto by_callback = std::exchange(seen, {});

    ttcross::search search(where, TTC_MINIMIZE, o);
    const ttcross::result &so_far = search.result();
    require(so_far.index().empty(), "there is a best point before any value");
    while (auto x = search.ask())
        search.tell(*x, f(ttcross::point(*x)));
    require(seen == by_callback, "the points differ");
    require(so_far.index() == whole.index() && so_far.evaluations() == 60, "the results differ");
}

static void a_search_outlives_its_space_and_a_move()
{
    bool broken = false;
    auto even = [&](ttcross::point x) { return broken ? throw own_exception{7} : x[0] % 2 == 0; };
    ttcross::search first(ttcross::space{10}.feasible(even), TTC_MAXIMIZE);
    ttcross::search search = std::move(first);
    auto points = search.ask(8);
    std::sort(points.begin(), points.end());
    require(points == std::vector<index_list>{{0}, {2}, {4}, {6}, {8}}, "the points are wrong");

    require_refusal([&] { search.tell({0, 0}, 1); }, "2 entries in the point for 1");
    broken = true;
    require(thrown_by([&] { search.tell({3}, 1); }) == 7, "the exception was lost");
    broken = false;
    for (const auto &x : points)
        search.tell(x, x[0]);
    require(search.result().value() == 8, "the best value is wrong");
}

int main()
try {
    an_exception_ends_the_run_and_comes_out(1);
    an_exception_ends_the_run_and_comes_out(3);
    a_library_error_is_thrown();
    options_are_values();
    sizes_in_any_form_are_not_taken_for_a_space();
    every_part_of_a_space_is_kept();
    a_bad_space_is_refused();
    an_exception_of_a_predicate_ends_the_run_and_comes_out(ttcross::options());
    an_exception_of_a_predicate_ends_the_run_and_comes_out(
        ttcross::options().threads(3).asynchronous());
    a_known_result_may_be_the_best();
    a_noisy_run_repeats_points();
    asynchronous_workers_do_not_wait_for_each_other();
    ask_and_tell_follows_minimize();
    a_search_outlives_its_space_and_a_move();
    auto fitted = ttcross::interpolate({4, 4}, [](ttcross::point x) { return x[0] + x[1]; });
    require(fitted.index() == std::vector<int32_t>{3, 3}, "the best point is wrong");
    require(ttc_tt_ranks(fitted.tt())[1] == 2, "the rank is wrong");
    require(fitted.relative_error() < 1e-12, "the error is wrong");
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
