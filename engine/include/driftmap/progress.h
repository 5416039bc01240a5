// How long work is followed and stopped, from any thread.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <utility>

namespace driftmap {

/// Thrown out of work whose monitor was cancelled.
struct Cancelled : std::exception {
    const char* what() const noexcept override { return "Cancelled"; }
};

/// The meeting point of the thread that works and the thread that watches.
class Monitor {
public:
    struct Status {
        std::string stage;
        double fraction = 0;
    };

    /// `onStage` is called on the working thread as each stage begins.
    explicit Monitor(std::function<void(const std::string&)> onStage = {}) : onStage_(std::move(onStage)) {}

    void cancel() { cancelled_ = true; }
    void resume() { cancelled_ = false; }
    bool cancelled() const { return cancelled_; }
    /// Says that no stage is under way.
    void rest();
    Status status() const;

private:
    friend class Progress;
    std::function<void(const std::string&)> onStage_;
    std::atomic<bool> cancelled_ = false;
    std::atomic<double> fraction_ = 0;
    mutable std::mutex mutex_;
    std::string stage_;
};

} // namespace driftmap
