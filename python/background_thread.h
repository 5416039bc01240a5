// A thread that works for the one that owns it, and is kept from call to call together with its pool of helpers.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace driftmap {

class BackgroundThread {
public:
    BackgroundThread() : thread_([this] { serve(); }) {}
    BackgroundThread(const BackgroundThread&) = delete;
    BackgroundThread& operator=(const BackgroundThread&) = delete;
    ~BackgroundThread() {
        {
            const std::scoped_lock lock(mutex_);
            closing_ = true;
        }
        changed_.notify_all();
        thread_.join();
    }

    /// It must be idle. `work` must not throw, and must live until it is done.
    void begin(const std::function<void()>& work) {
        {
            const std::scoped_lock lock(mutex_);
            work_ = &work;
        }
        changed_.notify_all();
    }

    bool isIdleWithin(std::chrono::milliseconds time) {
        std::unique_lock lock(mutex_);
        return changed_.wait_for(lock, time, [this] { return !work_; });
    }

private:
    void serve() {
        std::unique_lock lock(mutex_);
        while (changed_.wait(lock, [this] { return work_ || closing_; }), work_) {
            lock.unlock();
            (*work_)();
            lock.lock();
            work_ = nullptr;
            changed_.notify_all();
        }
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    const std::function<void()>* work_ = nullptr;
    bool closing_ = false;
    std::thread thread_;
};

} // namespace driftmap
