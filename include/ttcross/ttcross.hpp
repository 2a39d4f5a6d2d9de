/** @file
 * A header-only C++17 wrapper: owning handles, any callable as an objective or a predicate,
 * and exceptions.
 *
 * What it leaves out is reached through get(), as in
 * `ttcross::check(ttc_options_set_max_seconds(options.get(), 60))`.
 */
#ifndef TTCROSS_TTCROSS_HPP
#define TTCROSS_TTCROSS_HPP

#include <ttcross/ttcross.h>

#include <atomic>
#include <exception>
#include <functional>
#include <initializer_list>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

/** The C++ wrapper. */
namespace ttcross
{

/** A failure of the library. */
class error : public std::runtime_error
{
public:
    /** Takes its message from ttc_last_error(). */
    explicit error(ttc_status status) : std::runtime_error(ttc_last_error()), status_(status) {}

    /** The kind of failure. */
    ttc_status status() const noexcept { return status_; }

private:
    ttc_status status_;
};

/** Throws ttcross::error unless the status is ::TTC_OK. */
inline void check(ttc_status status)
{
    if (status != TTC_OK)
        throw error(status);
}

/** A point, as an objective sees it. It is valid during the call. */
class point
{
public:
    /** Views `size` entries. */
    point(const int32_t *data, size_t size) noexcept : data_(data), size_(size) {}

    /** Views a vector, such as a search gives. */
    explicit point(const std::vector<int32_t> &index) noexcept : point(index.data(), index.size())
    {
    }

    int32_t operator[](size_t k) const noexcept { return data_[k]; } /**< Variable k's value. */
    size_t size() const noexcept { return size_; }                /**< The number of variables. */
    const int32_t *begin() const noexcept { return data_; }       /**< The first value. */
    const int32_t *end() const noexcept { return data_ + size_; } /**< One past the last. */

private:
    const int32_t *data_;
    size_t size_;
};

/** Owns a ::ttc_options. Each setter is the C function of that name, and can be chained. */
class options
{
public:
    /** Holds the defaults. */
    options() : handle_(nullptr, ttc_options_destroy)
    {
        ttc_options *made;
        check(ttc_options_create(&made));
        handle_.reset(made);
    }

    /** Makes a copy, which is also how a chain of setters is stored. */
    options(const options &other) : handle_(nullptr, ttc_options_destroy)
    {
        ttc_options *made;
        check(ttc_options_copy(other.get(), &made));
        handle_.reset(made);
    }

    /** Takes the other's settings. */
    options &operator=(options other) noexcept
    {
        handle_.swap(other.handle_);
        return *this;
    }

    /** The handle, for the C functions. */
    ttc_options *get() const noexcept { return handle_.get(); }

    /** See ttc_options_set_method(). */
    options &method(ttc_method m) { return set(ttc_options_set_method(get(), m)); }
    /** See ttc_options_set_max_evaluations(). */
    options &max_evaluations(uint64_t count)
    {
        return set(ttc_options_set_max_evaluations(get(), count));
    }
    /** See ttc_options_set_tolerance(). */
    options &tolerance(double relative) { return set(ttc_options_set_tolerance(get(), relative)); }
    /** See ttc_options_set_target(). */
    options &target(double value) { return set(ttc_options_set_target(get(), value)); }
    /** See ttc_options_set_seed(). */
    options &seed(uint64_t value) { return set(ttc_options_set_seed(get(), value)); }
    /** See ttc_options_set_threads(). */
    options &threads(size_t count) { return set(ttc_options_set_threads(get(), count)); }
    /** See ttc_options_set_batch_size(). */
    options &batch_size(size_t count) { return set(ttc_options_set_batch_size(get(), count)); }
    /** See ttc_options_set_journal(). */
    options &journal(const char *path, const char *label)
    {
        return set(ttc_options_set_journal(get(), path, label));
    }
    /** See ttc_options_add_start(). */
    options &add_start(const std::vector<int32_t> &index)
    {
        return set(ttc_options_add_start(get(), index.data(), index.size()));
    }
    /** See ttc_options_add_result(). */
    options &add_result(const std::vector<int32_t> &index, double value)
    {
        return set(ttc_options_add_result(get(), index.data(), index.size(), value));
    }
    /** See ttc_options_set_noisy(). */
    options &noisy(bool on = true) { return set(ttc_options_set_noisy(get(), on)); }
    /** See ttc_options_set_asynchronous(). */
    options &asynchronous(bool on = true) { return set(ttc_options_set_asynchronous(get(), on)); }

private:
    options &set(ttc_status status)
    {
        check(status);
        return *this;
    }

    std::unique_ptr<ttc_options, void (*)(ttc_options *)> handle_;
};

class search;

/** Owns a ::ttc_result. */
class result
{
public:
    /** Takes over a handle. */
    explicit result(ttc_result *handle) noexcept : handle_(handle, ttc_result_destroy) {}

    /** The handle, for the C functions. */
    const ttc_result *get() const noexcept { return handle_.get(); }

    /** See ttc_result_value(). */
    double value() const noexcept { return ttc_result_value(get()); }
    /** See ttc_result_index(). It is empty until a search has been given a value. */
    std::vector<int32_t> index() const
    {
        if (evaluations() == 0 && ttc_result_best_count(get()) == 0)
            return {};
        const int32_t *first = ttc_result_index(get());
        return std::vector<int32_t>(first, first + ttc_result_dims(get()));
    }
    /** See ttc_result_evaluations(). */
    uint64_t evaluations() const noexcept { return ttc_result_evaluations(get()); }
    /** See ttc_result_stop(). */
    ttc_stop stop() const noexcept { return ttc_result_stop(get()); }
    /** See ttc_result_error(). */
    double relative_error() const noexcept { return ttc_result_error(get()); }
    /** See ttc_result_tt(). */
    const ttc_tt *tt() const noexcept { return ttc_result_tt(get()); }

private:
    friend class search;

    /* Views a handle that a search owns. */
    struct borrowed {
    };
    result(borrowed, const ttc_result *handle) noexcept
        : handle_(const_cast<ttc_result *>(handle), [](ttc_result *) {})
    {
    }

    std::unique_ptr<ttc_result, void (*)(ttc_result *)> handle_;
};

/** @cond */
namespace detail
{
class callbacks;

/* The C functions take bare arrays, whose length they cannot check. */
inline void require_one_each(size_t given, size_t dims, const char *what)
{
    if (given == dims)
        return;
    std::string message = "there are " + std::to_string(given) + " " + what + " for " +
                          std::to_string(dims) + " variables";
    ttc_set_last_error(message.c_str());
    throw error(TTC_ERROR_ARGUMENT);
}

} // namespace detail
/** @endcond */

/** The variables, and the points of their box that may be evaluated. It is a value, and each call
 * can be chained. A description that the library refuses throws ttcross::error when it is used. */
class space
{
public:
    /** The box in which variable k takes the values 0 to `sizes[k]` - 1. */
    explicit space(std::vector<int32_t> sizes) : sizes_(std::move(sizes)) {}

    /** As above, for `space{2, 3, 5}`. */
    explicit space(std::initializer_list<int32_t> sizes) : sizes_(sizes) {}

    /** The number of values of each variable. */
    const std::vector<int32_t> &sizes() const noexcept { return sizes_; }

    /** ttc_problem_set_feasible() for a callable that takes a ttcross::point. It is copied or moved
     * in, and copies of the space share it. An exception that it throws is carried as an
     * objective's. */
    template <class F>
    space &feasible(F f)
    {
        auto kept = std::make_shared<F>(std::move(f));
        predicate_ = [kept](point x) { return static_cast<bool>((*kept)(x)); };
        return *this;
    }

    /** See ttc_problem_add_linear(). Throws at once unless there is a coefficient for each
     * variable. */
    space &add_linear(std::vector<double> coefficients, double low, double high)
    {
        detail::require_one_each(coefficients.size(), sizes_.size(), "coefficients");
        return add([coefficients = std::move(coefficients), low, high](ttc_problem *p) {
            return ttc_problem_add_linear(p, coefficients.data(), low, high);
        });
    }

    /** See ttc_problem_add_permutation(). */
    space &add_permutation(size_t first, size_t count)
    {
        return add([=](ttc_problem *p) { return ttc_problem_add_permutation(p, first, count); });
    }

    /** See ttc_problem_add_condition(). */
    space &add_condition(size_t variable, size_t parent, int32_t value)
    {
        return add(
            [=](ttc_problem *p) { return ttc_problem_add_condition(p, variable, parent, value); });
    }

    /** See ttc_problem_set_unordered(). */
    space &unordered(size_t variable)
    {
        return add([=](ttc_problem *p) { return ttc_problem_set_unordered(p, variable); });
    }

private:
    friend class detail::callbacks;

    space &add(std::function<ttc_status(ttc_problem *)> step)
    {
        steps_.push_back(std::move(step));
        return *this;
    }

    std::vector<int32_t> sizes_;
    std::vector<std::function<ttc_status(ttc_problem *)>> steps_; /* done on each run's problem */
    std::function<bool(point)> predicate_;
};

/** @cond */
namespace detail
{

using problem_handle = std::unique_ptr<ttc_problem, void (*)(ttc_problem *)>;

/* The `user` of one run or search. No exception may pass through C, so the first is kept, and
 * thrown again when the library returns. */
class callbacks
{
public:
    explicit callbacks(const space &where, std::function<double(point)> objective = nullptr)
        : objective_(std::move(objective)), predicate_(where.predicate_)
    {
        const std::vector<int32_t> &sizes = where.sizes();
        ttc_problem *made;
        if (objective_)
            check(ttc_problem_create(sizes.size(), sizes.data(), call_objective, this, &made));
        else
            check(ttc_problem_create_space(sizes.size(), sizes.data(), this, &made));
        problem_.reset(made);
        for (const auto &step : where.steps_)
            check(step(made));
        if (predicate_)
            check(ttc_problem_set_feasible(made, call_predicate));
    }

    const ttc_problem *problem() const noexcept { return problem_.get(); }

    /* Throws what a callback threw, or else the library's error. No callback may be running. */
    void finish(ttc_status status)
    {
        if (has_thrown_.exchange(false))
            std::rethrow_exception(std::exchange(thrown_, nullptr));
        check(status);
    }

private:
    /* Only the thread that raises the flag writes the exception. */
    void keep_exception() noexcept
    {
        if (!has_thrown_.exchange(true))
            thrown_ = std::current_exception();
    }

    /* A predicate cannot end a run, so the next call of the objective does that for it. */
    static double call_objective(const int32_t *index, size_t dims, void *user) noexcept
    {
        auto &self = *static_cast<callbacks *>(user);
        try {
            if (!self.has_thrown_)
                return self.objective_(point(index, dims));
        } catch (...) {
            self.keep_exception();
        }
        return ttc_abort_value();
    }

    static int call_predicate(const int32_t *index, size_t dims, void *user) noexcept
    {
        auto &self = *static_cast<callbacks *>(user);
        try {
            return self.predicate_(point(index, dims));
        } catch (...) {
            self.keep_exception();
            return 0;
        }
    }

    std::function<double(point)> objective_;
    std::function<bool(point)> predicate_;
    problem_handle problem_{nullptr, ttc_problem_destroy};
    std::atomic<bool> has_thrown_{false};
    std::exception_ptr thrown_;
};

template <class Run, class F>
result run(Run entry, const space &where, F &f, const options &o)
{
    callbacks context(where, [&f](point x) { return static_cast<double>(f(std::move(x))); });
    ttc_result *handle;
    ttc_status status = entry(context.problem(), o.get(), &handle);
    result found(handle);
    context.finish(status);
    return found;
}

/* A list in braces deduces no type, so it always means sizes, and never a space. */
template <class Space>
using result_if_space = std::enable_if_t<std::is_base_of_v<space, Space>, result>;

} // namespace detail
/** @endcond */

/** ttc_maximize() for a callable that takes a ttcross::point. An exception that it throws, on any
 * thread, ends the run and comes out of this call. Then there is no result: to keep the work, set a
 * journal. */
template <class F>
result maximize(const std::vector<int32_t> &sizes, F &&f, const options &o = options())
{
    return detail::run(ttc_maximize, space(sizes), f, o);
}

/** As maximize(), for ttc_minimize(). */
template <class F>
result minimize(const std::vector<int32_t> &sizes, F &&f, const options &o = options())
{
    return detail::run(ttc_minimize, space(sizes), f, o);
}

/** As maximize(), for ttc_interpolate(). */
template <class F>
result interpolate(const std::vector<int32_t> &sizes, F &&f, const options &o = options())
{
    return detail::run(ttc_interpolate, space(sizes), f, o);
}

/** As maximize(), over a ttcross::space. */
template <class Space, class F>
detail::result_if_space<Space> maximize(const Space &where, F &&f, const options &o = options())
{
    return detail::run(ttc_maximize, where, f, o);
}

/** As minimize(), over a ttcross::space. */
template <class Space, class F>
detail::result_if_space<Space> minimize(const Space &where, F &&f, const options &o = options())
{
    return detail::run(ttc_minimize, where, f, o);
}

/** Owns a ::ttc_search: the default search, driven by ask and tell. It can be moved.
 *
 * If the space's predicate throws, that point counts as forbidden, and the exception comes out of
 * the call that met it. The search can go on, without the points of a call of ask() that threw. */
class search
{
public:
    /** See ttc_search_create(). The space and the options need not outlive the call. */
    search(const space &where, ttc_direction direction, const options &o = options())
        : dims_(where.sizes().size()), context_(std::make_unique<detail::callbacks>(where))
    {
        ttc_search *made;
        ttc_status status = ttc_search_create(context_->problem(), o.get(), direction, &made);
        handle_.reset(made);
        context_->finish(status);
        so_far_ = ttcross::result(ttcross::result::borrowed(), ttc_search_result(made));
    }

    /** The handle, for the C functions. */
    ttc_search *get() const noexcept { return handle_.get(); }

    /** Up to `wanted` new points; see ttc_search_ask(). */
    std::vector<std::vector<int32_t>> ask(size_t wanted)
    {
        std::vector<std::vector<int32_t>> points;
        while (points.size() < wanted) {
            std::optional<std::vector<int32_t>> next = ask();
            if (!next)
                break;
            points.push_back(std::move(*next));
        }
        return points;
    }

    /** One new point, or none if the search has no more. */
    std::optional<std::vector<int32_t>> ask()
    {
        std::vector<int32_t> index(dims_);
        size_t count = 0;
        context_->finish(ttc_search_ask(get(), 1, index.data(), &count));
        if (count == 0)
            return std::nullopt;
        return index;
    }

    /** See ttc_search_tell(). */
    void tell(const std::vector<int32_t> &index, double value)
    {
        detail::require_one_each(index.size(), dims_, "entries in the point");
        context_->finish(ttc_search_tell(get(), index.data(), value));
    }

    /** See ttc_search_result(). */
    const ttcross::result &result() const noexcept { return so_far_; }

private:
    size_t dims_;
    std::unique_ptr<detail::callbacks> context_; /* apart, so that a move leaves it in place */
    std::unique_ptr<ttc_search, void (*)(ttc_search *)> handle_{nullptr, ttc_search_destroy};
    ttcross::result so_far_{nullptr};
};

} // namespace ttcross

#endif
