/** @file
 * A header-only C++17 wrapper: owning handles, any callable as an objective, and exceptions.
 *
 * What it leaves out is reached through get(), as in
 * `ttcross::check(ttc_options_set_max_seconds(options.get(), 60))`.
 */
#ifndef TTCROSS_TTCROSS_HPP
#define TTCROSS_TTCROSS_HPP

#include <ttcross/ttcross.h>

#include <exception>
#include <memory>
#include <mutex>
#include <stdexcept>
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

private:
    options &set(ttc_status status)
    {
        check(status);
        return *this;
    }

    std::unique_ptr<ttc_options, void (*)(ttc_options *)> handle_;
};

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
    /** See ttc_result_index(). */
    std::vector<int32_t> index() const
    {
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
    std::unique_ptr<ttc_result, void (*)(ttc_result *)> handle_;
};

/** @cond */
namespace detail
{

/* No exception may pass through C. The first is kept, the run is failed, and it is thrown again. */
template <class F>
struct call {
    F &f;
    std::mutex lock{};
    std::exception_ptr thrown{};

    static double objective(const int32_t *index, size_t dims, void *user) noexcept
    {
        auto &self = *static_cast<call *>(user);
        try {
            return static_cast<double>(self.f(point(index, dims)));
        } catch (...) {
            std::lock_guard<std::mutex> guard(self.lock);
            self.thrown = self.thrown ? self.thrown : std::current_exception();
            return ttc_abort_value();
        }
    }
};

template <class Run, class F>
result run(Run entry, const std::vector<int32_t> &sizes, F &f, const options &o)
{
    call<F> context{f};
    ttc_problem *problem;
    ttc_result *handle;
    check(ttc_problem_create(sizes.size(), sizes.data(), call<F>::objective, &context, &problem));
    ttc_status status = entry(problem, o.get(), &handle);
    ttc_problem_destroy(problem);
    result found(handle);
    if (context.thrown)
        std::rethrow_exception(context.thrown);
    check(status);
    return found;
}

} // namespace detail
/** @endcond */

/** ttc_maximize() for a callable that takes a ttcross::point. An exception that it throws, on any
 * thread, ends the run and comes out of this call. Then there is no result: to keep the work, set a
 * journal. */
template <class F>
result maximize(const std::vector<int32_t> &sizes, F &&f, const options &o = options())
{
    return detail::run(ttc_maximize, sizes, f, o);
}

/** As maximize(), for ttc_minimize(). */
template <class F>
result minimize(const std::vector<int32_t> &sizes, F &&f, const options &o = options())
{
    return detail::run(ttc_minimize, sizes, f, o);
}

/** As maximize(), for ttc_interpolate(). */
template <class F>
result interpolate(const std::vector<int32_t> &sizes, F &&f, const options &o = options())
{
    return detail::run(ttc_interpolate, sizes, f, o);
}

} // namespace ttcross

#endif
