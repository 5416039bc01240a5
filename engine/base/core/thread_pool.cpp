#include "engine/base/core/thread_pool.h"

#include "engine/base/core/stopwatch.h"
#include "engine/base/platform/compiler.h"

#include <system_error>

namespace driftmap {

namespace {

/// The loops of an epoch follow each other within this time, and waking a sleeper costs about as much.
constexpr double spinSeconds = 200e-6;

} // namespace

ThreadPool::~ThreadPool() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
    }
    begun_.notify_all();
    for (std::thread& thread : threads_)
        thread.join();
}

template <typename Condition>
void ThreadPool::await(std::condition_variable& signal, const Condition& holds) {
    for (const Stopwatch clock; clock.seconds() < spinSeconds; std::this_thread::yield()) {
        for (int spin = 0; spin < 64; ++spin) {
            if (holds())
                return;
            spinPause();
        }
    }
    std::unique_lock lock(mutex_);
    signal.wait(lock, holds);
}

void ThreadPool::run(int helpers, const std::function<void()>& work) {
    try {
        for (int number = int(threads_.size()); number < helpers; ++number)
            threads_.emplace_back([this, number] { help(number); });
    } catch (const std::system_error&) { // the system has no more threads to give, and fewer give the same result
        helpers = int(threads_.size());
    }
    work_ = &work;
    done_ = 0;
    invited_ = helpers;
    vacancies_ = helpers;
    {
        const std::scoped_lock lock(mutex_);
        ++round_;
    }
    begun_.notify_all();
    work();
    const int joined = helpers - vacancies_.exchange(0);
    await(ended_, [&] { return done_ == joined; });
}

bool ThreadPool::claim(int number) {
    int open = vacancies_;
    while (open > 0 && number < invited_)
        if (vacancies_.compare_exchange_weak(open, open - 1))
            return true;
    return false;
}

void ThreadPool::help(int number) {
    for (unsigned seen = 0; !closing_;) {
        await(begun_, [&] { return closing_ || (round_ != seen && number < invited_); });
        seen = round_;
        if (!claim(number))
            continue;
        (*work_)();
        {
            const std::scoped_lock lock(mutex_);
            ++done_;
        }
        ended_.notify_one();
    }
}

} // namespace driftmap
