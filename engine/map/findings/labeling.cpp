#include "engine/map/findings/labeling.h"

#include <algorithm>
#include <map>

namespace driftmap {

std::optional<Index> Labeling::find(std::string_view name) const {
    const auto found = std::ranges::find(classes, name, &Class::name);
    return found == classes.end() ? std::nullopt : std::optional(Index(found - classes.begin()));
}

const std::string& Labeling::nameOfRow(std::size_t row) const {
    static const std::string blank;
    return of[row] == none ? blank : classes[of[row]].name;
}

void Labeling::assign(std::span<const Index> rows, const Class& to) {
    const Index target = find(to.name).value_or(Index(classes.size()));
    if (target == classes.size())
        classes.push_back(to);
    for (const Index row : rows)
        of[row] = target;
    dropEmptyClasses();
}

std::vector<std::pair<std::string, std::size_t>> Labeling::classesAmong(std::span<const Index> rows) const {
    std::map<Index, std::size_t> counts;
    for (const Index row : rows)
        if (of[row] != none)
            ++counts[of[row]];
    std::vector<std::pair<std::string, std::size_t>> found;
    for (const auto& [c, count] : counts)
        found.emplace_back(classes[c].name, count);
    return found;
}

void Labeling::renumber(std::span<const Index> numbers) {
    for (Index& c : of)
        c = c == none ? none : numbers[c];
    for (auto& [key, c] : missing)
        c = numbers[c];
    std::erase_if(missing, [](const auto& row) { return row.second == none; });
}

void Labeling::dropEmptyClasses() {
    std::vector<Index> numbers(classes.size(), none);
    for (const Index c : of)
        if (c != none)
            numbers[c] = 0;
    for (const auto& [key, c] : missing)
        numbers[c] = 0;
    std::vector<Class> kept;
    for (std::size_t c = 0; c < classes.size(); ++c) {
        if (numbers[c] != none) {
            numbers[c] = Index(kept.size());
            kept.push_back(std::move(classes[c]));
        }
    }
    classes = std::move(kept);
    renumber(numbers);
}

void Labeling::rename(Index c, const std::string& name) {
    std::vector<Index> numbers = allIndices(classes.size());
    numbers[c] = find(name).value_or(c);
    classes[c].name = name;
    renumber(numbers);
    dropEmptyClasses();
}

void Labeling::remove(Index c) {
    std::vector<Index> numbers = allIndices(classes.size());
    numbers[c] = none;
    renumber(numbers);
    dropEmptyClasses();
}

} // namespace driftmap
