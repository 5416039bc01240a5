#include "engine/map/findings/derived_values.h"

#include "engine/base/core/statistics.h"
#include "engine/base/core/text.h"
#include "engine/map/findings/summary.h"

#include <fmt/format.h>
#include <unordered_map>

namespace driftmap {
namespace {

std::vector<std::string_view> piecesOfList(std::string_view list, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (std::size_t at = 0; at < list.size();) {
        const std::size_t end = std::min(list.find_first_of(separators, at), list.size());
        if (const std::string_view piece = trimmed(list.substr(at, end - at)); !piece.empty())
            pieces.push_back(piece);
        at = end + 1;
    }
    return pieces;
}

} // namespace

PointValues meanScore(const Variables& variables, std::string_view list) {
    std::unordered_map<std::string, std::size_t> numbers;
    for (std::size_t j = 0; j < variables.size(); ++j)
        if (!variables[j].isShare())
            numbers.emplace(lowered(variables[j].key.column), j);
    std::set<std::size_t> chosen;
    std::vector<std::string> found;
    std::vector<std::string> missing;
    for (const std::string_view piece : piecesOfList(list, ",;\t\n\"'[]")) { // so that a list from Python can be pasted
        for (const std::string_view name :
             numbers.contains(lowered(piece)) ? std::vector{piece} : piecesOfList(piece, " ")) {
            const auto known = numbers.find(lowered(name));
            if (known == numbers.end())
                missing.emplace_back(name);
            else if (chosen.insert(known->second).second)
                found.push_back(variables[known->second].key.column);
        }
    }
    if (chosen.empty())
        throw InputError(fmt::format("The data has no gene or column of numbers called {}.", listed(missing)));

    PointValues score{.title = "Score of " + listed(found, 3) +
                               (missing.empty() ? "" : " (lacking " + listed(missing, 3) + ')'),
                      .numbers = std::vector<double>(variables.points())};
    std::vector<Observation> observed;
    double ofZeros = 0;
    for (const std::size_t j : chosen) {
        variables.observe(j, observed);
        Summary all{.count = double(variables.points()), .origin = Summary::originFor(observed)};
        for (const Observation& seen : observed)
            all.add(seen);
        if (!(all.variance() > 0))
            continue;
        const double weight = 1 / std::sqrt(all.variance()) / double(chosen.size());
        ofZeros -= weight * all.mean();
        for (const Observation& seen : observed) // a gap lies at the mean
            score.numbers[seen.point] += weight * (std::isnan(seen.compared) ? all.mean() : seen.compared);
    }
    for (double& number : score.numbers)
        number += ofZeros;
    return score;
}

PointValues presenceOfWord(const Variables& variables, const std::string& word) {
    std::vector<std::string> cells(variables.points());
    std::vector<Observation> observed;
    for (std::size_t j = 0; j < variables.size(); ++j) {
        if (variables[j].key == ValueKey{ValueKey::Word, word}) {
            variables.observe(j, observed);
            for (const Observation& seen : observed)
                cells[seen.point] = word;
        }
    }
    return {.title = "Texts with “" + word + "”", .classes = Classes(cells)};
}

Classes asClasses(const PointValues& values) {
    if (values.numbers.empty())
        return values.classes;
    std::vector<double> known = values.numbers;
    std::erase_if(known, [](double number) { return !std::isfinite(number); });
    const std::set<double> cuts{quantile(known, 0.25), quantile(known, 0.5), quantile(known, 0.75)};
    Classes classes;
    for (const double cut : cuts)
        classes.names.push_back("up to " + values.spelled(cut, 4));
    classes.names.push_back("above " + values.spelled(*cuts.rbegin(), 4));
    if (known.size() < values.numbers.size())
        classes.names.emplace_back();
    classes.counts.resize(classes.names.size());
    for (const double number : values.numbers)
        ++classes.counts[classes.of.emplace_back(
            std::isfinite(number) ? std::distance(cuts.begin(), cuts.lower_bound(number)) : std::ssize(cuts) + 1)];
    return classes;
}

} // namespace driftmap
