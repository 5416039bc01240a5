#include "ui/state/histograms.h"

namespace driftmap {

Histograms::Histograms(Session& session) : session_(session) {}

const HistogramPlot* Histograms::of(const std::string& column) {
    constexpr std::size_t mostKept = 40;
    if (std::exchange(data_, session_.map()->data) != data_) {
        job_.cancel();
        entries_.clear();
    }
    const auto [found, isNew] = entries_.try_emplace(column);
    Entry& entry = found->second;
    entry.lastUse = ++uses_;
    if (entries_.size() > mostKept)
        entries_.erase(std::ranges::min_element(entries_, {}, [](const auto& each) { return each.second.lastUse; }));
    if (isNew && !job_.busy())
        makeNext();
    if (entry.plot)
        entry.plot->showSelection(session_.map()->view.selection);
    return entry.plot ? &*entry.plot : nullptr;
}

void Histograms::makeNext() {
    const auto next = std::ranges::max_element(
        entries_, {}, [](const auto& each) { return each.second.plot ? 0 : each.second.lastUse; });
    if (next == entries_.end() || next->second.plot)
        return;
    const auto work = [data = data_, column = next->first](const Progress&) {
        return std::make_shared<const Histogram>(
            std::make_shared<PointValues>(columnValues(data->mappedRows(), column)));
    };
    job_.start(work, [this, column = next->first](std::shared_ptr<const Histogram> made) {
        if (entries_.contains(column))
            entries_[column].plot.emplace(std::move(made));
        makeNext();
        emit ready();
    });
}

} // namespace driftmap
