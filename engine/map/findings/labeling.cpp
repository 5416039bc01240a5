#include "engine/map/findings/labeling.h"

#include <algorithm>
#include <fmt/format.h>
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

void Labeling::dropEmptyClasses() {
    std::vector<bool> used(classes.size());
    for (const Index c : of)
        if (c != none)
            used[c] = true;
    std::vector<Class> kept;
    std::vector<Index> renumbered(classes.size());
    for (std::size_t c = 0; c < classes.size(); ++c) {
        renumbered[c] = Index(kept.size());
        if (used[c])
            kept.push_back(std::move(classes[c]));
    }
    classes = std::move(kept);
    for (Index& c : of)
        if (c != none)
            c = renumbered[c];
}

void Labeling::rename(Index c, const std::string& name) {
    if (const Index other = find(name).value_or(c); other != c) {
        std::ranges::replace(of, c, other);
        remove(c);
    } else {
        classes[c].name = name;
    }
}

void Labeling::remove(Index c) {
    classes.erase(classes.begin() + c);
    for (Index& own : of)
        if (own != none && own >= c)
            own = own == c ? none : own - 1;
}

std::vector<std::string> Findings::clusterTitles() const {
    const std::size_t count = clusters->classes.size();
    std::vector<std::size_t> sizes(count);
    std::map<std::pair<Index, Index>, std::size_t> overlaps;
    for (std::size_t row = 0; labels && row < clusters->of.size(); ++row) {
        if (const Index c = clusters->of[row]; c != Labeling::none) {
            ++sizes[c];
            if (labels->of[row] != Labeling::none)
                ++overlaps[{c, labels->of[row]}];
        }
    }
    std::vector<Index> usual(count, Labeling::none);
    std::vector<std::size_t> clustersWithLabel(labels ? labels->classes.size() : 0);
    for (const auto& [pair, rows] : overlaps) {
        const auto [cluster, label] = pair;
        if (10 * rows >= 9 * sizes[cluster]) {
            usual[cluster] = label;
            ++clustersWithLabel[label];
        }
    }
    std::vector<std::string> titles;
    for (std::size_t c = 0; c < count; ++c) {
        std::string name = clusters->classes[c].name;
        if (usual[c] != Labeling::none)
            name = labels->classes[usual[c]].name + (clustersWithLabel[usual[c]] > 1 ? ": " + name : "");
        titles.push_back(fmt::format("{} · {}", c + 1, name));
    }
    return titles;
}

} // namespace driftmap
