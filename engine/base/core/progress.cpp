#include "engine/base/core/progress.h"

#include "engine/base/core/error.h"

namespace driftmap {

void Monitor::rest() {
    const std::scoped_lock lock(mutex_);
    stage_.clear();
}

Monitor::Status Monitor::status() const {
    const std::scoped_lock lock(mutex_);
    return {stage_, fraction_};
}

Progress Progress::stage(const std::string& name) const {
    if (monitor_ && !quiet_) {
        {
            const std::scoped_lock lock(monitor_->mutex_);
            monitor_->stage_ = name;
        }
        if (monitor_->onStage_)
            monitor_->onStage_(name);
    }
    report(0);
    return *this;
}

Progress Progress::part(double from, double to) const {
    Progress result = *this;
    result.from_ = from_ + (to_ - from_) * from;
    result.to_ = from_ + (to_ - from_) * to;
    return result;
}

Progress Progress::quiet() const {
    Progress result = *this;
    result.quiet_ = true;
    return result;
}

void Progress::check() const {
    if (monitor_ && monitor_->cancelled())
        throw Cancelled();
}

void Progress::report(double fraction) const {
    check();
    if (monitor_ && !quiet_)
        monitor_->fraction_.store(from_ + (to_ - from_) * fraction, std::memory_order_relaxed);
}

} // namespace driftmap
