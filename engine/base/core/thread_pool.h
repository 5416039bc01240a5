// Helper threads that join in the work of the one thread that owns them.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace driftmap {

/// Unlike OpenMP's, these survive a fork, share no state with a host program's, and are open to ThreadSanitizer.
class ThreadPool {
public:
    ThreadPool() = default;
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;
    ~ThreadPool();

    /// Calls `work` here, and on as many of `helpers` others as get to it before this call has returned. So a helper
    /// that the system leaves waiting holds nobody up. `work` must not throw.
    void run(int helpers, const std::function<void()>& work);

private:
    void help(int number);
    bool claim(int number);
    template <typename Condition>
    void await(std::condition_variable& signal, const Condition& holds);

    const std::function<void()>* work_ = nullptr;
    std::atomic<int> invited_ = 0;   // the helpers with lower numbers may take part
    std::atomic<int> vacancies_ = 0; // how many more of them may begin the present work
    std::atomic<int> done_ = 0;
    std::atomic<unsigned> round_ = 0;
    std::atomic<bool> closing_ = false;
    std::mutex mutex_;
    std::condition_variable begun_;
    std::condition_variable ended_;
    std::vector<std::thread> threads_;
};

} // namespace driftmap
