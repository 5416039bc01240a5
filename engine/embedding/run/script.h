// Changes that are planned before a run starts.
#pragma once

#include "engine/embedding/run/run.h"

namespace driftmap {

struct PlannedChange {
    std::optional<int> epoch; ///< empty for when the run would have stopped
    std::string name;
    std::string value;

    /// From "WHEN:NAME=VALUE". Throws UsageError.
    static PlannedChange parse(std::string_view text);
    bool isOfData() const { return name == changeOfData; }
    std::string text() const { return (epoch ? std::to_string(*epoch) : "end") + ':' + name + '=' + value; }
};

class Script {
public:
    Script() = default;
    explicit Script(std::vector<PlannedChange> changes) : pending_(std::move(changes)) {}
    /// The script that repeats a run.
    explicit Script(const std::vector<Change>& log);

    /// Plays the script through without moving a point. Throws UsageError if a change, or a setting `chosen` at the
    /// start, would contradict another or have no effect.
    void check(RunState state, const std::vector<std::string>& chosen, const DataShape& shape) const;
    /// Makes the changes that are due, also in a `twin` as changeBoth does, and says whether the run can go further.
    bool prepare(Run& run, const Progress& progress = {}, Run* twin = nullptr);
    /// A script reads no file, so the run waits at a change of data until its owner has made that and passed it.
    std::optional<PlannedChange> dueData(const Run& run) const;
    void passDueData(const Run& run);

    const std::vector<PlannedChange>& pending() const { return pending_; }
    bool empty() const { return pending_.empty(); }

private:
    /// Takes out the changes that are made together next, at `epoch`. One of data is made alone.
    std::vector<PlannedChange> takeDue(int epoch, bool finished);
    void requireEpochsLeft(const Settings& last) const;

    std::vector<PlannedChange> pending_;
};

/// Steps a run to its end, or to the epoch `stop` or a change of data if that comes first. A `twin` goes on in step.
/// Returns the changes that are still to come.
Script complete(Run& run, Script script = {}, const Progress& progress = {}, std::optional<int> stop = {},
                Run* twin = nullptr);

} // namespace driftmap
