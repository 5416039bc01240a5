// The histograms of the open data's columns, each made off the GUI thread when it is first looked at.
#pragma once

#include "ui/draw/histogram_plot.h"
#include "ui/state/session.h"

namespace driftmap {

/// It keeps only those that were last asked for.
class Histograms : public QObject {
    Q_OBJECT
public:
    explicit Histograms(Session& session);

    /// With the present selection. Null until it is `ready`. It lasts until the next call.
    const HistogramPlot* of(const std::string& column);
    bool busy() const { return job_.busy(); }

signals:
    void ready();

private:
    struct Entry {
        std::optional<HistogramPlot> plot{};
        std::uint64_t lastUse = 0;
    };

    void makeNext();

    Session& session_;
    std::shared_ptr<const Dataset> data_;
    std::map<std::string, Entry> entries_;
    std::uint64_t uses_ = 0;
    Job job_;
};

} // namespace driftmap
