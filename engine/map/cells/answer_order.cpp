#include "engine/map/cells/answer_order.h"

#include "engine/embedding/prepare/encoded_column.h"
#include "engine/map/cells/numbers.h"

#include <algorithm>
#include <map>
#include <set>

namespace driftmap {
namespace {

/// Lowest first.
using AnswerScale = std::vector<std::string>;

/// From "strongly disagree" through "neutral" to "strongly agree".
AnswerScale bipolarScale(const std::string& negative, const std::string& positive) {
    const AnswerScale degrees{"completely ", "totally ", "extremely ", "strongly ", "very ",
                              "highly ",     "mostly ",  "",           "quite ",    "fairly ",
                              "moderately ", "rather ",  "somewhat ",  "tend to ",  "slightly "};
    AnswerScale scale;
    for (const std::string& degree : degrees)
        scale.push_back(degree + negative);
    scale.insert(scale.end(),
                 {"neutral", "neither", "undecided", "indifferent", "neither " + positive + " nor " + negative,
                  "neither " + negative + " nor " + positive, "neither " + positive + " or " + negative});
    for (auto degree = degrees.rbegin(); degree != degrees.rend(); ++degree)
        scale.push_back(*degree + positive);
    return scale;
}

/// From "not at all important" to "extremely important".
AnswerScale unipolarScale(const std::string& quality) {
    AnswerScale scale;
    for (const char* degree : {"not at all", "not", "not very", "not so", "not too", "slightly", "a little", "somewhat",
                               "moderately", "fairly", "", "quite", "very", "extremely"})
        scale.emplace_back(trimmed(degree + (' ' + quality)));
    return scale;
}

std::vector<AnswerScale> answerScales() {
    std::vector<AnswerScale> scales{
        {"false", "true"},
        {"no", "maybe", "yes"},
        {"n", "y"},
        {"never", "almost never", "very rarely", "rarely", "seldom", "once in a while", "occasionally", "sometimes",
         "about half the time", "often", "frequently", "very often", "usually", "most of the time", "almost always",
         "always"},
        {"never", "yearly", "monthly", "weekly", "daily"},
        {"none", "very low", "vlow", "low", "below average", "normal", "med", "medium", "mid", "moderate", "average",
         "above average", "high", "very high", "vhigh"},
        {"terrible", "very poor", "very bad", "poor", "bad", "below average", "fair", "ok", "okay", "average",
         "neutral", "above average", "good", "very good", "great", "excellent"},
        {"none", "minimal", "mild", "moderate", "severe", "very severe"},
        {"tiny", "very small", "small", "med", "medium", "big", "large", "very large", "huge"},
        {"xs", "s", "m", "l", "xl", "xxl"},
        {"much worse", "worse", "somewhat worse", "same", "about the same", "somewhat better", "better",
         "much better"}};
    for (const auto& [negative, positive] : {std::pair{"disagree", "agree"},
                                             {"dissatisfied", "satisfied"},
                                             {"unsatisfied", "satisfied"},
                                             {"unlikely", "likely"},
                                             {"unimportant", "important"},
                                             {"unfavorable", "favorable"},
                                             {"unfavorably", "favorably"},
                                             {"negative", "positive"},
                                             {"oppose", "support"},
                                             {"disapprove", "approve"},
                                             {"difficult", "easy"},
                                             {"unhappy", "happy"},
                                             {"uncomfortable", "comfortable"}})
        scales.push_back(bipolarScale(negative, positive));
    for (const char* quality : {"", "important", "likely", "satisfied", "useful", "helpful", "confident", "familiar",
                                "interested", "concerned", "often", "well"})
        scales.push_back(unipolarScale(quality));
    return scales;
}

bool isNoAnswer(const std::string& category) {
    static const std::set<std::string> ways{
        "don't know", "dont know",      "do not know",       "i don't know",         "not sure", "unsure",   "unknown",
        "no opinion", "not applicable", "prefer not to say", "prefer not to answer", "refused",  "no answer"};
    return isMissing(category) || ways.contains(category) || category.ends_with("(n/a)");
}

/// The start of a range such as "18-24", "<10" or "65+", or the code in "1 - Never". What is below a bound comes before
/// the range that starts there.
std::optional<double> leadingNumber(std::string_view category) {
    double shift = 0;
    for (const auto& [word, side] :
         {std::pair{"<", -1}, {"under", -1}, {"less than", -1}, {">", 1}, {"over", 1}, {"more than", 1}}) {
        if (category.starts_with(word)) {
            category.remove_prefix(std::string_view(word).size());
            shift = side * 1e-3;
        }
    }
    category.remove_prefix(std::min(category.size(), category.find_first_not_of(" =$[(")));
    const std::size_t end = std::min(category.size(), category.find_first_not_of("0123456789.,"));
    const bool isRange = shift != 0 || (end < category.size() &&
                                        std::string_view(" -+\xE2").find(category[end]) != std::string_view::npos);
    const std::optional<double> number = parseSpelledNumber(category.substr(0, end), '.');
    return number && isRange ? std::optional(*number + shift) : std::nullopt;
}

/// Empty unless `rankOf` gives each answer a rank of its own.
template <typename RankOf>
std::vector<std::string> orderBy(const std::set<std::string>& categories, const RankOf& rankOf) {
    std::map<double, std::string> ranked;
    for (const std::string& category : categories) {
        const std::optional<double> rank = rankOf(category);
        if (rank ? !ranked.emplace(*rank, category).second : !isNoAnswer(category))
            return {};
    }
    std::vector<std::string> order;
    for (const auto& [rank, category] : ranked)
        order.push_back(category);
    return order.size() >= 2 ? order : std::vector<std::string>();
}

} // namespace

std::vector<std::string> knownOrder(std::span<const std::string> distinct) {
    static const std::vector<AnswerScale> scales = answerScales();
    std::set<std::string> categories;
    for (const std::string& cell : distinct)
        categories.insert(categoryOf(cell));
    for (const AnswerScale& scale : scales) {
        const auto rankInScale = [&](std::string category) {
            std::ranges::replace(category, '_', ' ');
            category.erase(std::min(category.size(), category.find(" ("))); // a gloss
            const auto found = std::ranges::find(scale, category);
            return found == scale.end() || category.empty() ? std::nullopt
                                                            : std::optional(double(found - scale.begin()));
        };
        if (std::vector<std::string> order = orderBy(categories, rankInScale); !order.empty())
            return order;
    }
    return orderBy(categories, leadingNumber);
}

} // namespace driftmap
