// How a long stage says where it is, and learns that it should stop.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <string>
#include <utility>

namespace driftmap {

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

/// A stage's handle on a part of a monitor's bar. The default one reports to nobody.
class Progress {
public:
    Progress() = default;
    explicit Progress(Monitor& monitor) : monitor_(&monitor) {}

    /// Starts a named stage with an empty bar.
    Progress stage(const std::string& name) const;
    /// The stretch of this bar between two fractions.
    Progress part(double from, double to) const;
    /// A handle that can be cancelled but moves no bar and names no stage.
    Progress quiet() const;
    /// Throws Cancelled if the work should stop.
    void check() const;
    /// The same, and moves the bar.
    void report(double fraction) const;

private:
    Monitor* monitor_ = nullptr;
    double from_ = 0;
    double to_ = 1;
    bool quiet_ = false;
};

} // namespace driftmap
