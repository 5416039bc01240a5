#include "engine/map/interpret/read_plan.h"

#include "driftmap/message.h"
#include "engine/map/cells/words.h"

#include <fmt/format.h>

namespace driftmap {

ReadPlan ReadPlan::settled(Decisions decisions, Names open) {
    ReadPlan plan;
    plan.decisions_ = std::make_shared<Decisions>(std::move(decisions));
    plan.open_ = std::move(open);
    plan.settled_ = true;
    return plan;
}

ReadPlan ReadPlan::recording() const {
    ReadPlan plan = *this;
    plan.decisions_ = std::make_shared<Decisions>(decisions());
    return plan;
}

std::string ReadPlan::decide(std::string_view name, const std::function<std::string()>& sniff) const {
    if (decisions_)
        if (const auto recorded = decisions_->find(name); recorded != decisions_->end())
            return recorded->second;
    if (!isOpen(name))
        return {};
    std::string answer = sniff();
    if (decisions_)
        decisions_->emplace(name, answer);
    return answer;
}

bool ReadPlan::decideWhether(std::string_view name, const std::function<bool()>& sniff) const {
    return decide(name, [&] { return sniff() ? "yes" : "no"; }) == "yes";
}

std::size_t ReadPlan::decideCount(std::string_view name, std::size_t most,
                                  const std::function<std::size_t()>& sniff) const {
    const std::size_t count = parseCount(decide(name, [&] { return std::to_string(sniff()); })).value_or(0);
    if (count > most)
        throw InputError(fmt::format("The saved reading does not fit the data: its {} is {}.", name, count));
    return count;
}

bool ReadPlan::operator==(const ReadPlan& other) const {
    return settled_ == other.settled_ && open_ == other.open_ && decisions() == other.decisions();
}

} // namespace driftmap
