// How a long stage says where it is, and learns that it should stop.
#pragma once

#include "driftmap/progress.h"

namespace driftmap {

/// A stage's handle on a part of a monitor's bar. The default one reports to nobody.
class Progress {
public:
    Progress() = default;
    explicit Progress(Monitor& monitor) : monitor_(&monitor) {}
    explicit Progress(Monitor* monitor) : monitor_(monitor) {}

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
