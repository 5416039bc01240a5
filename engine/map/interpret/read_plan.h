// Every decision that sniffing makes about a file, by name, so that it can be read again without a guess.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>

namespace driftmap {

/// A reader asks the plan wherever it would guess, and parses by the answer. A first reading sniffs and records each
/// answer. A saved map brings the record back as a settled plan, which sniffs nothing.
///
/// A settled plan that lacks a decision answers with nothing, or no: a guess that was not made then is not made now.
///
/// Copies record into the same plan. Only one thread may use it at a time.
class ReadPlan {
public:
    using Decisions = std::map<std::string, std::string, std::less<>>;
    using Names = std::set<std::string, std::less<>>;

    /// Sniffs everything, and records nothing.
    ReadPlan() = default;
    /// Only the decisions that are `open` are still sniffed.
    static ReadPlan settled(Decisions decisions, Names open = {});
    /// A plan that starts as this one, and records one reading.
    ReadPlan recording() const;

    std::string decide(std::string_view name, const std::function<std::string()>& sniff) const;
    bool decideWhether(std::string_view name, const std::function<bool()>& sniff) const;
    /// Throws InputError if the recorded answer is above `most`.
    std::size_t decideCount(std::string_view name, std::size_t most, const std::function<std::size_t()>& sniff) const;
    /// Whether a decision of this name would be sniffed if it were not recorded yet.
    bool isOpen(std::string_view name) const { return !settled_ || open_.contains(name); }
    Decisions decisions() const { return decisions_ ? *decisions_ : Decisions(); }

    bool operator==(const ReadPlan& other) const;

private:
    std::shared_ptr<Decisions> decisions_;
    Names open_;
    bool settled_ = false;
};

} // namespace driftmap
